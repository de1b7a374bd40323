// Reads the entries of verbs as changes, telling which verb is which when their positions shift.
#pragma once

#include <string_view>
#include <vector>

#include "server/history/listing/cells.h"

namespace mood::listing {

// All that one group did to one object's verbs.
struct VerbChanges {
  std::vector<Change> changes;
  Int first_entry = 0;  // The entries from this one on have been read.
};

// `newest` must be the last entry that its group has for that object's verbs.
VerbChanges verb_changes(Trail& trail, Cells& cells, const Entry& newest);

// Whether a verb with these names answers to `name`, or has it as one of them, with its star.
bool is_verb_called(Text text, std::string_view names, std::string_view name);

}  // namespace mood::listing
