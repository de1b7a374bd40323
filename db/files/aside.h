// Saves what an export would otherwise destroy, by keeping it *aside* as "PATH.aside-N".
#pragma once

#include <functional>
#include <string>

#include "db/diagnostics/log.h"

namespace mood {

// Tells an export what it may replace. Anything else is kept aside, with a warning in `log`, unless
// the export writes the same again.
struct ExportGuard {
  // Whether the world being exported wrote, or was imported from, what has this digest (digest.h).
  std::function<bool(const std::string& digest)> is_own;
  Log& log;
};

// Calls `claim` with "PATH.aside-1", "PATH.aside-2" and so on, and returns the first name that it
// takes. `claim` returns 0 or an errno, which is EEXIST if the name is in use. Throws FileError.
std::string claim_aside_name(const std::string& path,
                             const std::function<int(const std::string& name)>& claim);

// Call it just before `path` is replaced by a file whose digest is `new_digest`. Throws FileError.
void keep_foreign_file_aside(const std::string& path, const std::string& new_digest,
                             const ExportGuard& guard);

}  // namespace mood
