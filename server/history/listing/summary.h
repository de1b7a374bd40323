// Says in one line how the two sides of a change differ.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "server/history/listing/cells.h"
#include "server/history/listing/line_diff.h"
#include "server/history/shortening.h"

namespace mood::listing {

std::string summary_of_head(Cells& cells, const Change& change);
std::string summary_of_slot(Cells& cells, const Change& change);
// `diff` is null if the code cannot be compared.
std::string summary_of_verb(Cells& cells, const Change& change, const LineDiff* diff);

// The permissions of a slot or a verb, such as "rxd".
std::string perms_in(Table table, const OwnedRow& row);
// As verb_args() gives them.
std::array<std::string_view, 3> arguments_in(const OwnedRow& verb);

}  // namespace mood::listing
