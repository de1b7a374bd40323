// The text of one object's file in a tree.
#pragma once

#include <string>
#include <string_view>

#include "db/world/world.h"

namespace mood::tree {

std::string object_file_text(World& world, Object& object);

// A list of objects under the keyword, unless it is in order of number, which goes without saying.
void append_order(std::string& out, std::string_view keyword, const Value& objects);

}  // namespace mood::tree
