// Writes values for a tree: as MOO literals that lose nothing, over several lines when long.
#pragma once

#include <string>
#include <string_view>

#include "db/value/value.h"

namespace mood::tree {

// Does not recurse, however deep the value nests.
void append_value(std::string& out, const Value& value);
// Appends the name bare if it is one word, and otherwise as a quoted string.
void append_name(std::string& out, std::string_view name);
// Appends the keyword, a space, the value and a newline.
void append_statement(std::string& out, std::string_view keyword, const Value& value);

}  // namespace mood::tree
