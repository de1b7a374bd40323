// Writes a world as a tree of text files.
#pragma once

#include <string>

#include "db/loading/whole_world.h"

namespace mood::tree {

// If `path` holds an earlier tree, each object keeps its file's name, and files are removed only if
// they held objects, waifs or tasks that are gone. Throws FileError.
void write_directory(const WorldView& source, const std::string& path, const Progress& progress);

}  // namespace mood::tree
