// Reads and writes a tree's tasks.moo, which holds tasks, the scheduler's records and connections.
#pragma once

#include <string>

#include "db/loading/whole_world.h"
#include "db/tree/scanner.h"

namespace mood::tree {

// Returns an empty string if there are no tasks, records or connections.
std::string tasks_file_text(const WorldView& source);
void read_tasks_file(Scanner& scanner, WholeWorld& into);

}  // namespace mood::tree
