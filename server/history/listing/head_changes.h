// Reads the entry of an object's head, or of a waif, as changes.
#pragma once

#include <string_view>
#include <vector>

#include "server/history/listing/cells.h"

namespace mood::listing {

// Gives a creation or a recycling, or a change for each built-in property that differs.
std::vector<Change> head_changes(Trail& trail, Cells& cells, const Entry& entry);

// Whether the changes of heads can have this part, such as ".name" or ".parents".
bool is_head_part(std::string_view part);
// The value of such a part, or of a waif's ".owner" or ".class".
Value head_value(Cells& cells, Table table, const OwnedRow& row, std::string_view part);

}  // namespace mood::listing
