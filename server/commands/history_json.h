// A change of the history as `mood history --json` prints it.
#pragma once

#include <string>

#include "server/history/listing/cells.h"

namespace mood {

// One JSON object: what history() gives, with the two sides in full as "old" and "new".
std::string json_of_change(listing::Trail& trail, listing::Cells& cells,
                           const listing::Change& change);

}  // namespace mood
