// Reads a world from a tree of text files, on disk or in memory.
#pragma once

#include <functional>
#include <span>
#include <string>

#include "db/diagnostics/log.h"
#include "db/files/verb_program.h"
#include "db/loading/whole_world.h"
#include "db/tree/tree_digest.h"
#include "db/tree/tree_file.h"

namespace mood::tree {

struct ReadOptions {
  // If `utf8` is set, the world is in UTF-8 mode whatever the tree says. A UTF-8 world's files are
  // converted from `encoding`, unless that is empty.
  bool utf8 = false;
  std::string encoding;
  const Dialect* dialect = nullptr;  // Unless it is null, it overrides the tree's.
  // Unless it is empty, it is called with the code of every verb.
  std::function<void(const VerbProgram&)> check_program;
  Progress progress;
  TreeDigest* digest = nullptr;  // Unless it is null, every file is added to it.
};

// Both throw FileError.
WholeWorld read_directory(const std::string& path, const ReadOptions& options, Log& log);
WholeWorld read_files(std::span<const TreeFile> files, const ReadOptions& options, Log& log);

}  // namespace mood::tree
