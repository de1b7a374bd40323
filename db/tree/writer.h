// Writes a world as a tree of text files.
#pragma once

#include <string>
#include <vector>

#include "db/files/aside.h"
#include "db/loading/whole_world.h"

namespace mood::tree {

// If `path` holds an earlier tree, each object keeps its file's name, and files are removed only if
// they held objects, waifs or tasks that are gone. With a guard, an earlier tree that it does not
// know is first copied aside, if any of its text would be lost. Returns the new tree's digests
// (tree_digest.h). Throws FileError.
std::vector<std::string> write_directory(const WorldView& source, const std::string& path,
                                         const Progress& progress,
                                         const ExportGuard* guard = nullptr);

}  // namespace mood::tree
