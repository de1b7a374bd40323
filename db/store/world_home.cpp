#include "db/store/world_home.h"

#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <utility>

#include "db/store/faulty_log.h"
#include "db/store/follower.h"
#include "db/store/schema.h"
#include "db/store/side_files.h"
#include "db/store/sql/error.h"

namespace mood {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kRescuedWord = "rescued";

// Runs before the lock file is made, so that nothing is created beside a file that is not a world.
fs::path require_world(const fs::path& path) {
  require_world_file(path);
  return path;
}

}  // namespace

WorldHome::WorldHome(const fs::path& path, Log& log)
    : home_(require_world(path)),
      first_target_(side_file(path, "")),
      log_(log),
      lock_(path),
      watch_(log) {
  std::error_code ignored;
  working_folder_ = fs::current_path(ignored);
  lock_.cover_file(path);
  set_faulty_log_aside(path, log);
  warn_of_rescued_files();
}

void WorldHome::warn_of_rescued_files() const {
  const std::string prefix =
      first_target_.filename().string().append(".").append(kRescuedWord) + '-';
  std::error_code error;
  for (fs::directory_iterator entry(folder_of(first_target_), error);
       entry != fs::directory_iterator(); entry.increment(error)) {
    const std::string name = entry->path().filename().string();
    if (name.starts_with(prefix) &&
        name.find_first_not_of("0123456789", prefix.size()) == std::string::npos) {
      log_.warning("STARTING: " + entry->path().string() +
                   " holds the world as an earlier server left it, after " + home_.string() +
                   " was replaced under it. To go back to that, use `mood restore --from`; to end "
                   "this warning, move it elsewhere");
    }
  }
}

std::string WorldHome::displacement() const {
  if (!refuge_) {
    return "";
  }
  return "the world is being stored in " + refuge_->string() +
         ", because something else has taken " + home_.string() +
         ", which the next start would serve. Move that away, and the world returns to its place";
}

fs::path WorldHome::target() const {
  std::error_code ignored;
  if (!fs::is_symlink(home_, ignored)) {
    return home_;
  }
  return fs::exists(home_, ignored) ? side_file(home_, "") : first_target_;
}

bool WorldHome::can_return() {
  return refuge_ && !is_name_taken(target()) && keep_lock() && has_room_for_copy(*refuge_);
}

bool WorldHome::keep_lock() {
  if (lock_.is_in_place()) {
    return true;
  }
  const std::string loss =
      "FILES: " + side_file(home_, FileLock::kSuffix).string() + " is gone or has been replaced";
  try {
    lock_.renew();
  } catch (const StoreError& error) {
    if (!std::exchange(has_warned_of_lock_, true)) {
      log_.error(loss + ", and cannot be made again: " + error.what());
    }
    return false;
  }
  has_warned_of_lock_ = false;
  log_.warning(loss + "; made it again");
  return true;
}

fs::path WorldHome::new_file_name() {
  std::error_code error;
  // No relative path leads anywhere once the process's own folder has been deleted.
  if (fs::current_path(error).empty() && !working_folder_.empty()) {
    fs::create_directories(working_folder_, error);
    fs::current_path(working_folder_, error);
  }
  fs::create_directories(folder_of(target()), error);
  return numbered_name(target(), kRescuedWord);
}

bool WorldHome::move_home(const fs::path& new_file, bool replaces) {
  const fs::path place = target();
  if ((!replaces && is_name_taken(place)) || !keep_lock()) {
    return false;
  }
  try {
    set_orphaned_log_aside(place);
    if (!replaces) {
      rename_to_new(new_file, place);
    } else if (std::rename(new_file.c_str(), place.c_str()) != 0) {
      fail_on_file(place, errno);
    }
  } catch (const StoreError& error) {
    log_.error(std::string("FILES: ") + error.what());
    return false;
  }
  return true;
}

void WorldHome::settle(const fs::path& new_file) {
  const bool has_old_file = watch_.remains().has_file;
  // The old log goes first, so that it never lies beside another file.
  watch_.remove_log();
  const std::optional<fs::path> old_refuge = std::exchange(refuge_, std::nullopt);
  refuge_lock_.reset();
  if (old_refuge && has_old_file) {
    ::unlink(old_refuge->c_str());
  }
  if (!move_home(new_file, has_old_file && !old_refuge)) {
    refuge_ = new_file;
    refuge_lock_.emplace(new_file);
  }
  lock_.cover_file(path());
  sync_directory_of(side_file(path(), ""));
  if (has_follower_folder(home_)) {
    log_.error(
        "REPLICA: Litestream does not notice a new file. If it is running, the replica is of no "
        "use until Litestream is restarted with the world at " +
        home_.string());
  }
}

}  // namespace mood
