#include "db/files/aside.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "db/files/digest.h"
#include "db/files/file_error.h"

namespace mood {
namespace {

// A second link is better than a rename, because the file's own name is then never missing. But not
// every file system has links, and one may not link to another user's file.
int link_or_rename(const std::string& from, const std::string& to) {
  if (link(from.c_str(), to.c_str()) == 0) {
    return 0;
  }
  return renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0 ? 0 : errno;
}

}  // namespace

std::string claim_aside_name(const std::string& path,
                             const std::function<int(const std::string& name)>& claim) {
  for (std::size_t count = 1;; ++count) {
    std::string name = path + ".aside-" + std::to_string(count);
    std::error_code unknown;
    const bool is_taken = std::filesystem::exists(std::filesystem::symlink_status(name, unknown));
    const int error = is_taken ? EEXIST : claim(name);
    if (error == 0) {
      return name;
    }
    if (error != EEXIST) {
      throw FileError(path, "it is not this world's own export, and cannot be kept aside as " +
                                name + ": " + std::generic_category().message(error) +
                                "; export to another name");
    }
  }
}

void keep_foreign_file_aside(const std::string& path, const std::string& new_digest,
                             const ExportGuard& guard) {
  std::error_code missing;
  if (!std::filesystem::is_regular_file(path, missing) ||
      std::filesystem::is_empty(path, missing)) {
    return;
  }
  const std::string digest = digest_of_file(path);
  if (digest == new_digest || (!digest.empty() && guard.is_own(digest))) {
    return;
  }
  const std::string aside =
      claim_aside_name(path, [&](const std::string& name) { return link_or_rename(path, name); });
  guard.log.warning(path + " is not known as this world's own unedited export; kept it as " +
                    aside);
}

}  // namespace mood
