#include "db/store/file_lock.h"

#include <fcntl.h>
#include <unistd.h>
#include <xxhash.h>

#include <cerrno>
#include <string>
#include <system_error>
#include <utility>

#include "db/store/side_files.h"
#include "db/store/sql/error.h"
#include "db/store/wal/locks.h"

namespace mood {
namespace {

constexpr mode_t kLockMode = 0644;
// A byte of the world's file that lies beyond those that SQLite locks.
constexpr off_t kCoveredByte = off_t{1} << 40;

bool is_locked_by_another(int descriptor, off_t start, off_t length) {
  struct flock range = lock_range(F_WRLCK, start, length);
  return ::fcntl(descriptor, F_OFD_GETLK, &range) == 0 && range.l_type != F_UNLCK;
}

// A *claim* is a shared lock on one byte, which needs no right to write, and so works on a folder.
// Where the file system has no such locks, the lock's file must do alone.
void claim_byte(const RawFile& file, off_t byte) {
  struct flock range = lock_range(F_RDLCK, byte, 1);
  ::fcntl(file.descriptor(), F_OFD_SETLK, &range);
}

bool is_claimed(const RawFile& file, off_t byte) {
  return is_locked_by_another(file.descriptor(), byte, 1);
}

// The byte of the folder that stands for this name.
off_t byte_of_name(const std::filesystem::path& path) {
  const std::string name = path.filename().string();
  return static_cast<off_t>(XXH3_64bits(name.data(), name.size()) >> 2);
}

[[noreturn]] void refuse_lock(const std::filesystem::path& path, int cause) {
  if (cause == EAGAIN) {
    throw StoreError(path.string() + " is in use by another mood process");
  }
  throw StoreError("cannot write beside " + path.string() + ": " +
                   std::generic_category().message(cause));
}

// Returns the descriptor that holds the lock.
int lock_side_file(const std::filesystem::path& path, const std::filesystem::path& lock_path) {
  while (true) {
    const int descriptor =
        ::open(lock_path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, kLockMode);
    if (descriptor < 0) {
      refuse_lock(path, errno);
    }
    struct flock range = lock_range(F_WRLCK, 0, 0);
    const int cause = ::fcntl(descriptor, F_OFD_SETLK, &range) == 0 ? 0 : errno;
    // The last holder may have removed the file between our opening and our locking it.
    if (cause == 0 && what_is_at(lock_path, descriptor) == Naming::Same) {
      return descriptor;
    }
    ::close(descriptor);
    if (cause != 0) {
      refuse_lock(path, cause == EACCES ? EAGAIN : cause);
    }
  }
}

}  // namespace

FileLock::FileLock(std::filesystem::path path) : path_(std::move(path)) {
  renew();
}

FileLock::~FileLock() {
  if (is_in_place()) {
    ::unlink(side_file(path_, kSuffix).c_str());
  }
  ::close(descriptor_);
}

void FileLock::cover_file(const std::filesystem::path& file) {
  RawFile opened(file);
  if (is_claimed(opened, kCoveredByte)) {
    refuse_lock(file, EAGAIN);
  }
  claim_byte(opened, kCoveredByte);
  file_ = std::move(opened);
}

bool FileLock::is_in_place() const {
  return what_is_at(side_file(path_, kSuffix), descriptor_) == Naming::Same;
}

void FileLock::renew() {
  const std::filesystem::path lock_path = side_file(path_, kSuffix);
  if (!folder_.is_open() ||
      what_is_at(folder_of(lock_path), folder_.descriptor()) != Naming::Same) {
    folder_ = RawFile(folder_of(lock_path));
  }
  if (is_claimed(folder_, byte_of_name(lock_path))) {
    refuse_lock(path_, EAGAIN);
  }
  const int replaced = std::exchange(descriptor_, lock_side_file(path_, lock_path));
  if (replaced >= 0) {
    ::close(replaced);
  }
  claim_byte(folder_, byte_of_name(lock_path));
}

bool FileLock::is_held(const std::filesystem::path& path) {
  const std::filesystem::path lock_path = side_file(path, kSuffix);
  return is_claimed(RawFile(folder_of(lock_path)), byte_of_name(lock_path)) ||
         is_locked_by_another(RawFile(lock_path).descriptor(), 0, 0);
}

}  // namespace mood
