// The text of one object's file in a tree.
#pragma once

#include <string>
#include <string_view>

#include "db/world/world.h"

namespace mood::tree {

std::string object_file_text(World& world, Object& object);

// Appends a statement that gives the order of a list of objects. It appends nothing if they are in
// order of number, which is what the reader assumes.
void append_order(std::string& out, std::string_view keyword, const Value& objects);

}  // namespace mood::tree
