// Takes a copy of a world file back to a moment of its history.
#pragma once

#include "db/store/history/history.h"
#include "db/store/sql/database.h"

namespace mood {

// Undoes every entry since the moment. The copy keeps the history from before it. Where the past
// has been forgotten, what the copy has now stays, if it has anything. Throws StoreError.
void rewind(Database& copy, const Moment& moment);

}  // namespace mood
