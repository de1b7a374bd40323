#include "db/store/restoring.h"

#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <string>
#include <system_error>

#include "db/store/file_lock.h"
#include "db/store/follower.h"
#include "db/store/schema.h"
#include "db/store/side_files.h"
#include "db/store/world_file.h"

namespace mood {
namespace {

namespace fs = std::filesystem;

void refuse_odd_target(const fs::path& world, const fs::path& backup) {
  std::error_code ignored;
  if (fs::equivalent(world, backup, ignored)) {
    throw StoreError(backup.string() + " is the world itself");
  }
  if (is_name_taken(world) && !fs::is_regular_file(world, ignored)) {
    throw StoreError("cannot restore to " + world.string() + ": it is not an ordinary file");
  }
}

void copy_backup(const fs::path& backup, const fs::path& copy, const Progress& progress) {
  Snapshot source(backup);
  if (!source.log_fault().empty()) {
    throw StoreError(source.log_fault() + "; to take what is left, first `mood backup` it");
  }
  source.back_up(copy, progress);
  migrate(*open_world_database(copy));
}

// Root restores for a service that runs as another user, who must be able to open the file. With no
// old file, that is taken to be the folder's owner.
void take_ownership_of(const fs::path& world, const fs::path& copy) {
  struct stat model{};
  const bool has_world = ::stat(world.c_str(), &model) == 0;
  if (!has_world && ::stat(folder_of(world).c_str(), &model) != 0) {
    fail_on_file(folder_of(world), errno);
  }
  if (::chown(copy.c_str(), model.st_uid, model.st_gid) != 0 && ::geteuid() == 0) {
    fail_on_file(world, errno);
  }
  if (has_world) {
    ::chmod(copy.c_str(), (model.st_mode & (S_IRWXG | S_IRWXO)) | S_IRUSR | S_IWUSR);
  }
}

}  // namespace

fs::path restore_world_file(const fs::path& path, const fs::path& backup,
                            const std::function<void(const Snapshot::Findings&)>& approve,
                            const Progress& progress) {
  require_world_file(backup);
  refuse_odd_target(path, backup);
  FileLock lock(path);
  lock.cover_file(path);
  refuse_followed_world(path);
  const fs::path copy = side_file(path, kRestoringSuffix);
  refuse_odd_target(copy, backup);
  remove_world_file(copy);
  try {
    copy_backup(backup, copy, progress);
    const Snapshot::Findings findings = Snapshot(copy).check(progress);
    approve(findings);
    take_ownership_of(side_file(path, ""), copy);
    return replace_world_file(path, copy);
  } catch (...) {
    ::unlink(copy.c_str());
    throw;
  }
}

}  // namespace mood
