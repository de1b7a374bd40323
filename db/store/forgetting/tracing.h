// Finds where else the text that is being forgotten lies, now or in the history.
#pragma once

#include "db/store/forgetting/phrase_set.h"
#include "db/store/forgetting/plan.h"
#include "db/store/forgetting/target.h"

namespace mood {

// Adds to the plan the old rows of tasks and records that have one of the phrases, and lists other
// places in its report. A phrase that an object or a waif still has is not looked for in the
// history: its bytes stay in the file in any case, and it is often a word that every task has.
// Throws StoreError.
void trace_copies(Database& database, const ForgetTarget& target, const PhraseSet& phrases,
                  ForgetPlan& plan);

}  // namespace mood
