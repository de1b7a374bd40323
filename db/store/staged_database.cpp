#include "db/store/staged_database.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>
#include <utility>

#include "db/store/sql/error.h"

namespace mood {
namespace {

namespace fs = std::filesystem;

// A world holds password hashes and private mail.
constexpr mode_t kOwnerOnly = 0600;

[[noreturn]] void fail(const fs::path& path, int cause) {
  if (cause == EEXIST) {
    throw StoreError(path.string() + " already exists");
  }
  throw StoreError(path.string() + ": " + std::generic_category().message(cause));
}

fs::path require_absent(const fs::path& path) {
  std::error_code ignored;
  if (fs::exists(fs::symlink_status(path, ignored))) {
    fail(path, EEXIST);
  }
  return path;
}

// Renames any log that a deleted world of the same name left, which SQLite would otherwise replay
// into the new world.
void set_orphaned_logs_aside(const fs::path& path) {
  for (const std::string suffix : {"-wal", "-journal"}) {
    const fs::path log = side_file(path, suffix);
    if (std::rename(log.c_str(), side_file(path, suffix + ".orphaned").c_str()) != 0 &&
        errno != ENOENT) {
      fail(log, errno);
    }
  }
  ::unlink(side_file(path, "-shm").c_str());
}

}  // namespace

void sync_directory_of(const fs::path& file) {
  const fs::path path = file.has_parent_path() ? file.parent_path() : ".";
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) {
    fail(path, errno);
  }
  const int cause = ::fsync(descriptor) == 0 ? 0 : errno;
  ::close(descriptor);
  if (cause != 0 && cause != EINVAL) {  // Some file systems cannot sync a directory.
    fail(path, cause);
  }
}

void rename_to_new(const fs::path& from, const fs::path& to) {
  if (::renameat2(AT_FDCWD, from.c_str(), AT_FDCWD, to.c_str(), RENAME_NOREPLACE) == 0) {
    return;
  }
  const bool is_unsupported = errno == EINVAL || errno == ENOSYS;
  if (!is_unsupported || ::link(from.c_str(), to.c_str()) != 0) {
    fail(to, errno);
  }
  ::unlink(from.c_str());
}

StagedDatabase::StagedDatabase(const fs::path& path)
    : path_(require_absent(path)), lock_(path), partial_(side_file(path, kSuffix)) {
  discard();
  descriptor_ = ::open(partial_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kOwnerOnly);
  if (descriptor_ < 0) {
    fail(path, errno);
  }
  try {
    database_ = std::make_unique<Database>(partial_, path.string());
    // Nothing reads the file until publish() has synced it, so SQLite need neither sync it nor keep
    // a rollback journal.
    database_->execute("PRAGMA synchronous = OFF; PRAGMA journal_mode = OFF");
  } catch (...) {
    discard();
    throw;
  }
}

StagedDatabase::~StagedDatabase() {
  discard();
}

void StagedDatabase::discard() noexcept {
  database_.reset();
  if (descriptor_ >= 0) {
    ::close(std::exchange(descriptor_, -1));
  }
  for (const char* suffix : {"", "-wal", "-shm", "-journal"}) {
    ::unlink((partial_.string() + suffix).c_str());
  }
}

void StagedDatabase::write_back() {
  if (::fdatasync(descriptor_) != 0) {
    fail(path_, errno);
  }
}

void StagedDatabase::publish() {
  database_.reset();
  write_back();
  set_orphaned_logs_aside(require_absent(path_));
  rename_to_new(partial_, path_);
  sync_directory_of(path_);
}

}  // namespace mood
