// Imports a world, with its tasks, from a textdump or from a directory tree.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "db/diagnostics/log.h"
#include "db/files/file_error.h"
#include "db/loading/whole_world.h"
#include "db/tree/tree_digest.h"
#include "db/tree/tree_file.h"

namespace mood {

struct ImportOptions {
  // Makes a world whose strings are UTF-8. Otherwise a dump's strings are kept as raw bytes, and a
  // tree says for itself which string mode it uses.
  bool utf8 = false;
  // The code page that the source is in, as iconv names it. It implies `utf8`.
  std::string encoding;
  // Unless it is null, it overrides the dialect that the source names or implies.
  const Dialect* dialect = nullptr;
  // Parses every verb, to report those that do not compile or that call unknown builtins. If it is
  // false, only code that may need rewriting for the current language is parsed (see code.h).
  bool check_verbs = true;
  // Says whether a name, given in lower case, is a builtin. If this function is empty, every name
  // is taken for a builtin.
  std::function<bool(std::string_view)> is_builtin;
  // The type number of waifs in the dump, which servers with the old waif patch chose freely.
  Int waif_type = type_code(Type::Waif);
  Progress progress;
  // Unless it is null, every file of a tree is added to it.
  tree::TreeDigest* tree_digest = nullptr;
};

// `path` is a textdump, which may be gzipped, "-" for one on standard input, or a tree's directory;
// `files` is a tree that is held in memory. Both functions log the repairs that they make and the
// verbs that do not compile. They throw FileError on failure, and never return part of a world.
WholeWorld import_world(const std::string& path, const ImportOptions& options, Log& log);
WholeWorld import_tree(std::span<const TreeFile> files, const ImportOptions& options, Log& log);

}  // namespace mood
