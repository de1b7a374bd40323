// Takes the content out of entries, or discards them all.
#pragma once

#include <set>

#include "db/store/history/history.h"
#include "db/store/sql/database.h"

namespace mood {

// Call these within a transaction, and recount_history() afterwards. They throw StoreError.

// A name or a value becomes the string "(forgotten)", and a verb has no code. A task or a record
// cannot do without its content, so the entry comes to say that there was none.
void blank_entries(Database& database, const std::set<Int>& ids);
// The history begins again at `now`, with the same limits.
void discard_history(Database& database, Milliseconds now);

}  // namespace mood
