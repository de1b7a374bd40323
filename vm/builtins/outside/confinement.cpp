#include "vm/builtins/outside/confinement.h"

#include <algorithm>
#include <climits>
#include <filesystem>
#include <system_error>

namespace mood {
namespace {

namespace fs = std::filesystem;

bool lies_under(const fs::path& root, const fs::path& path) {
  return std::ranges::mismatch(root, path).in1 == root.end();
}

// Whether following `name` from `root` goes through a symbolic link that leads outside `root`. A
// link whose target does not exist counts too, since writing to the link would create its target.
bool passes_a_link_to_outside(const fs::path& root, const fs::path& name) {
  fs::path path = root;
  for (const fs::path& part : name.relative_path()) {
    path /= part;
    std::error_code error;
    const fs::file_status status = fs::symlink_status(path, error);
    if (error) {
      // A path that has grown too long to be checked, once its links are resolved, is refused,
      // because the system could still reach the file through the links. After any other error, the
      // caller's own use of the path is left to succeed or fail.
      return error == std::errc::filename_too_long && part.native().size() <= NAME_MAX;
    }
    if (fs::is_symlink(status)) {
      path = fs::canonical(path, error);
      if (error || !lies_under(root, path)) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace

std::string folder_prefix(std::string_view folder) {
  std::string prefix(folder.empty() ? "." : folder);
  return prefix.ends_with('/') ? prefix : prefix + '/';
}

std::optional<std::string> path_within(std::string_view folder, std::string_view name) {
  if (name.starts_with("..") || name.find("/.") != std::string_view::npos ||
      name.find('\0') != std::string_view::npos || name.size() > PATH_MAX) {
    return std::nullopt;
  }
  if (name.starts_with('/')) {
    name.remove_prefix(1);
  }
  const std::string prefix = folder_prefix(folder);
  std::error_code error;
  const fs::path root = fs::canonical(prefix, error);
  if (error ? error != std::errc::no_such_file_or_directory
            : passes_a_link_to_outside(root, name)) {
    return std::nullopt;
  }
  return prefix + std::string(name);
}

}  // namespace mood
