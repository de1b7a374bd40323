#include "db/store/side_files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

#include "db/store/sql/error.h"

namespace mood {

std::filesystem::path side_file(const std::filesystem::path& path, std::string_view suffix) {
  std::error_code error;
  std::filesystem::path real = std::filesystem::weakly_canonical(path, error);
  if (error) {
    real = path;
  }
  return real += suffix;
}

std::filesystem::path folder_of(const std::filesystem::path& file) {
  return file.has_parent_path() ? file.parent_path() : ".";
}

bool is_name_taken(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::exists(std::filesystem::symlink_status(path, ignored));
}

std::filesystem::path numbered_name(const std::filesystem::path& path, std::string_view word) {
  for (int count = 1;; ++count) {
    std::string name = path.string().append(".").append(word).append("-" + std::to_string(count));
    if (!is_name_taken(name) && !is_name_taken(name + "-wal")) {
      return name;
    }
  }
}

FileIdentity identity_of(const std::filesystem::path& path) {
  struct statx status{};
  if (statx(AT_FDCWD, path.c_str(), 0, STATX_INO | STATX_BTIME, &status) != 0) {
    return {};
  }
  if ((status.stx_mask & STATX_BTIME) == 0) {
    return {status.stx_ino};
  }
  return {status.stx_ino, status.stx_btime.tv_sec, status.stx_btime.tv_nsec};
}

bool has_room_for_copy(const std::filesystem::path& file) {
  std::error_code ignored;
  return std::filesystem::space(file, ignored).available / 2 >
         std::filesystem::file_size(file, ignored);
}

void fail_on_file(const std::filesystem::path& path, int cause) {
  if (cause == EEXIST) {
    throw StoreError(path.string() + " already exists");
  }
  throw StoreError(path.string() + ": " + std::generic_category().message(cause));
}

void sync_directory_of(const std::filesystem::path& file) {
  const std::filesystem::path path = folder_of(file);
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) {
    fail_on_file(path, errno);
  }
  const int cause = ::fsync(descriptor) == 0 ? 0 : errno;
  ::close(descriptor);
  if (cause != 0 && cause != EINVAL) {  // Some file systems cannot sync a directory.
    fail_on_file(path, cause);
  }
}

void rename_to_new(const std::filesystem::path& from, const std::filesystem::path& to) {
  if (::renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0) {
    return;
  }
  const bool is_unsupported = errno == EINVAL || errno == ENOSYS;
  if (!is_unsupported || ::link(from.c_str(), to.c_str()) != 0) {
    fail_on_file(to, errno);
  }
  ::unlink(from.c_str());
}

std::filesystem::path set_orphaned_log_aside(const std::filesystem::path& path) {
  std::filesystem::path kept;
  for (const char* suffix : {"-journal", "-wal"}) {
    if (const std::filesystem::path log = side_file(path, suffix); is_name_taken(log)) {
      kept = log.string() + ".orphaned";
      kept = is_name_taken(kept) ? numbered_name(log, "orphaned") : kept;
      rename_to_new(log, kept);
    }
  }
  ::unlink(side_file(path, "-shm").c_str());
  return kept;
}

}  // namespace mood
