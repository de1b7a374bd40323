// The file of a tree that holds what is under way: tasks, their channels, and connections.
#pragma once

#include <string>

#include "db/loading/whole_world.h"
#include "db/tree/scanner.h"

namespace mood::tree {

// Empty if nothing is under way.
std::string tasks_file_text(const WorldView& source);
void read_tasks_file(Scanner& scanner, WholeWorld& into);

}  // namespace mood::tree
