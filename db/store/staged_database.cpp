#include "db/store/staged_database.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <string>
#include <utility>

#include "db/store/side_files.h"

namespace mood {
namespace {

namespace fs = std::filesystem;

// A world holds password hashes and private mail.
constexpr mode_t kOwnerOnly = 0600;

fs::path require_absent(const fs::path& path) {
  if (is_name_taken(path)) {
    fail_on_file(path, EEXIST);
  }
  return path;
}

}  // namespace

StagedDatabase::StagedDatabase(const fs::path& path)
    : path_(require_absent(path)), lock_(path), partial_(side_file(path, kSuffix)) {
  discard();
  descriptor_ = ::open(partial_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, kOwnerOnly);
  if (descriptor_ < 0) {
    fail_on_file(path, errno);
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
    fail_on_file(path_, errno);
  }
}

void StagedDatabase::publish() {
  database_.reset();
  write_back();
  set_orphaned_log_aside(require_absent(path_));
  rename_to_new(partial_, path_);
  sync_directory_of(path_);
}

}  // namespace mood
