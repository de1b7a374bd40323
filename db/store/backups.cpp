#include "db/store/backups.h"

#include <array>
#include <map>
#include <string>
#include <system_error>

#include "db/store/file_lock.h"
#include "db/store/history/moment_clock.h"
#include "db/store/side_files.h"
#include "db/store/snapshot.h"
#include "db/store/staged_database.h"

namespace mood {
namespace {

namespace fs = std::filesystem;

constexpr const char* kTimeFormat = "%Y%m%dT%H%M%SZ";
constexpr std::size_t kLongestTime = 32;

std::string backup_name(const fs::path& world, std::time_t time) {
  std::tm parts{};
  std::array<char, kLongestTime> text{};
  std::strftime(text.data(), text.size(), kTimeFormat, gmtime_r(&time, &parts));
  return world.stem().string() + "-" + text.data() + ".sqlite";
}

// Finds the files whose names are exactly a backup's name followed by `suffix`, oldest first. The
// paths that it returns lack the suffix.
std::map<std::time_t, fs::path> find_backups(const fs::path& world, const fs::path& directory,
                                             std::string_view suffix = "") {
  std::map<std::time_t, fs::path> found;
  const std::string prefix = world.stem().string() + "-";
  std::error_code error;
  for (fs::directory_iterator entry(directory, error); entry != fs::directory_iterator();
       entry.increment(error)) {
    const std::string name = entry->path().filename().string();
    std::tm parts{};
    if (name.starts_with(prefix) &&
        strptime(name.c_str() + prefix.size(), kTimeFormat, &parts) != nullptr) {
      const std::time_t time = timegm(&parts);
      if (name == backup_name(world, time).append(suffix)) {
        found[time] = directory / backup_name(world, time);
      }
    }
  }
  return found;
}

// Removes the partial files that killed backups left behind. A backup in progress holds its lock.
void remove_partial_backups(const fs::path& world, const fs::path& directory) {
  std::error_code ignored;
  for (const auto& [time, path] : find_backups(world, directory, StagedDatabase::kSuffix)) {
    if (!FileLock::is_held(path)) {
      const FileLock lock(path);
      fs::remove(side_file(path, StagedDatabase::kSuffix), ignored);
    }
  }
}

}  // namespace

fs::path make_scheduled_backup(const fs::path& world, const fs::path& file,
                               const fs::path& directory, std::size_t keep, std::time_t now,
                               const Progress& progress, bool has_past) {
  std::error_code error;
  fs::create_directories(directory, error);
  if (error) {
    throw StoreError("cannot make " + directory.string() + ": " + error.message());
  }
  remove_partial_backups(world, directory);

  // Even if the clock was set back or has not moved on, the new backup is named as the latest.
  std::map<std::time_t, fs::path> older = find_backups(world, directory);
  if (!older.empty() && older.rbegin()->first >= now) {
    now = older.rbegin()->first + 1;
  }
  fs::path made = directory / backup_name(world, now);
  if (has_past) {
    Snapshot(file).back_up(made, progress);
  } else {
    Snapshot(file).back_up_present(made, system_time(), progress);
  }

  // A server may be running on one of the older backups, which must then stay.
  std::erase_if(older, [](const auto& entry) { return FileLock::is_held(entry.second); });
  for (; keep != 0 && older.size() >= keep; older.erase(older.begin())) {
    fs::remove(older.begin()->second, error);
    if (error) {
      throw StoreError("made " + made.string() + ", but cannot remove " +
                       older.begin()->second.string() + ": " + error.message());
    }
  }
  return made;
}

std::optional<std::time_t> latest_backup_time(const fs::path& world, const fs::path& directory) {
  const std::map<std::time_t, fs::path> found = find_backups(world, directory);
  return found.empty() ? std::nullopt : std::optional(found.rbegin()->first);
}

}  // namespace mood
