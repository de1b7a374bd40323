#include "db/store/file_lock.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <string>
#include <system_error>

#include "db/store/sql/error.h"

namespace mood {
namespace {

constexpr mode_t kLockMode = 0644;

struct flock whole_file() {
  struct flock range{};
  range.l_type = F_WRLCK;
  range.l_whence = SEEK_SET;
  return range;
}

bool is_still_at(int descriptor, const std::filesystem::path& path) {
  struct stat opened{};
  struct stat named{};
  return ::fstat(descriptor, &opened) == 0 && ::stat(path.c_str(), &named) == 0 &&
         opened.st_dev == named.st_dev && opened.st_ino == named.st_ino;
}

[[noreturn]] void refuse_folder(const std::filesystem::path& path, int cause) {
  throw StoreError("cannot write beside " + path.string() + ": " +
                   std::generic_category().message(cause));
}

}  // namespace

std::filesystem::path side_file(const std::filesystem::path& path, std::string_view suffix) {
  std::error_code error;
  std::filesystem::path real = std::filesystem::weakly_canonical(path, error);
  if (error) {
    real = path;
  }
  return real += suffix;
}

FileLock::FileLock(const std::filesystem::path& path) : lock_path_(side_file(path, kSuffix)) {
  while (true) {
    descriptor_ = ::open(lock_path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, kLockMode);
    if (descriptor_ < 0) {
      refuse_folder(path, errno);
    }
    struct flock range = whole_file();
    const int cause = ::fcntl(descriptor_, F_OFD_SETLK, &range) == 0 ? 0 : errno;
    // The last holder may have removed the file between our opening and our locking it.
    if (cause == 0 && is_still_at(descriptor_, lock_path_)) {
      return;
    }
    ::close(descriptor_);
    if (cause == EAGAIN || cause == EACCES) {
      throw StoreError(path.string() + " is in use by another mood process");
    }
    if (cause != 0) {
      refuse_folder(path, cause);
    }
  }
}

FileLock::~FileLock() {
  if (is_still_at(descriptor_, lock_path_)) {
    ::unlink(lock_path_.c_str());
  }
  ::close(descriptor_);
}

bool FileLock::is_held(const std::filesystem::path& path) {
  const int descriptor = ::open(side_file(path, kSuffix).c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) {
    return false;
  }
  struct flock range = whole_file();
  const bool held = ::fcntl(descriptor, F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
  ::close(descriptor);
  return held;
}

}  // namespace mood
