#include "db/files/output_file.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <system_error>
#include <utility>

#include "db/files/standard_stream.h"

namespace mood {
namespace {

constexpr mode_t kPermissionBits = 0777;

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  struct stat existing{};
  const bool exists = stat(path_.c_str(), &existing) == 0;
  if (path_ == kStandardStream) {
    descriptor_ = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
  } else if (exists && !S_ISREG(existing.st_mode)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
  } else {
    std::error_code ignored;
    if (exists && std::filesystem::is_symlink(path_, ignored)) {
      path_ = std::filesystem::canonical(path_, ignored);
    }
    // A world holds passwords, so a new file keeps the mode that mkostemp() gives it, which lets
    // only its owner read it. A file that replaces another takes that file's mode.
    temporary_ = path_ + ".partial-XXXXXX";
    descriptor_ = mkostemp(temporary_.data(), O_CLOEXEC);
    if (exists && descriptor_ >= 0) {
      fchmod(descriptor_, existing.st_mode & kPermissionBits);
    }
  }
  if (descriptor_ < 0) {
    fail("create");
  }
}

OutputFile::~OutputFile() {
  close(descriptor_);
  if (!temporary_.empty()) {
    unlink(temporary_.c_str());
  }
}

void OutputFile::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(descriptor_, bytes.data(), bytes.size());
    if (written >= 0) {
      bytes.remove_prefix(static_cast<std::size_t>(written));
    } else if (errno != EINTR) {
      fail("write");
    }
  }
}

void OutputFile::finish() {
  if (temporary_.empty()) {
    return;
  }
  if (fsync(descriptor_) != 0) {
    fail("sync");
  }
  if (std::rename(temporary_.c_str(), path_.c_str()) != 0) {
    fail("replace");
  }
  temporary_.clear();
  const std::filesystem::path directory = std::filesystem::path(path_).parent_path() / ".";
  close(std::exchange(descriptor_, open(directory.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC)));
  // Some file systems cannot sync a directory.
  if (descriptor_ >= 0 && fsync(descriptor_) != 0 && errno != EINVAL) {
    fail("sync");
  }
}

void OutputFile::fail(std::string_view action) const {
  const std::string cause = std::generic_category().message(errno);
  throw FileError(output_name(path_), "cannot " + std::string(action) + ": " + cause);
}

}  // namespace mood
