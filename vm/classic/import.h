// The way in: a textdump or a tree becomes a world with its tasks.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "db/diagnostics/log.h"
#include "db/files/file_error.h"
#include "db/loading/whole_world.h"
#include "db/tree/tree_file.h"

namespace mood {

struct ImportOptions {
  // Makes a UTF-8 world. Otherwise a dump's bytes pass through, and a tree names its own mode.
  bool utf8 = false;
  // The code page that the source is in, as iconv names it. It implies `utf8`.
  std::string encoding;
  // Parses every verb, to report those that do not compile or that call unknown builtins. Without
  // it, only code that may need rewriting is parsed.
  bool check_verbs = true;
  // Given a name in lower case. Without it, every name is taken for a builtin.
  std::function<bool(std::string_view)> is_builtin;
  // The type number of waifs in the dump, which servers with the old waif patch chose freely.
  Int waif_type = type_code(Type::Waif);
  Progress progress;
};

// `path` is a textdump, which may be gzipped, or a tree's directory. Repairs and verbs that do not
// compile go to the log. Both throw FileError, and never give part of a world.
WholeWorld import_world(const std::string& path, const ImportOptions& options, Log& log);
WholeWorld import_tree(std::span<const TreeFile> files, const ImportOptions& options, Log& log);

}  // namespace mood
