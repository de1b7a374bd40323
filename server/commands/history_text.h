// The history's changes as `mood history` prints them for people.
#pragma once

#include <string>
#include <vector>

#include "server/history/listing/lister.h"

namespace mood {

// One change, or a run of changes of one property from the first one's old value to the last one's
// new value.
struct ChangeRun {
  listing::Change change;
  Int count = 1;
  Milliseconds began = 0;
  bool has_several_players = false;
};

// Takes about `limit` runs from the lister, and at least one more if there are more. Three or more
// changes that one verb has made to one property, with no other change to that property between
// them, make one run.
std::vector<ChangeRun> gather_runs(listing::Lister& lister, std::size_t limit);

// Whole lines, which are safe for a terminal. Without `has_whole_diff`, a long diff is cut short.
std::string text_of_run(listing::Trail& trail, listing::Cells& cells, const ChangeRun& run,
                        bool has_whole_diff);

}  // namespace mood
