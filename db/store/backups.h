// Makes scheduled backups, names them by their time, and removes the oldest.
#pragma once

#include <cstddef>
#include <ctime>
#include <filesystem>
#include <optional>
#include <string>

#include "db/loading/whole_world.h"
#include "db/store/sql/error.h"

namespace mood {

// How a server's backups have gone. Times are 0 for never.
struct BackupRecord {
  std::time_t last_success = 0;  // It may be that of an earlier server.
  std::time_t last_failure = 0;
  std::string failure;      // The cause of the last failure.
  bool is_failing = false;  // Whether the latest attempt failed.
  Int successes = 0;
  Int failures = 0;
};

// Backs up "world.sqlite" as "DIRECTORY/world-20260131T235959Z.sqlite", making the directory if
// need be, and only then removes all but the latest `keep` of that world's backups; 0 keeps all.
// The copy is of `file`, which is `world` unless that is displaced (world_home.h). Without
// `has_past`, it leaves the history out. Returns the new file. Any thread may call it. Throws
// StoreError.
std::filesystem::path make_scheduled_backup(const std::filesystem::path& world,
                                            const std::filesystem::path& file,
                                            const std::filesystem::path& directory,
                                            std::size_t keep, std::time_t now,
                                            const Progress& progress = {}, bool has_past = true);

// When the world's latest backup in `directory` was made, so that a schedule can outlast restarts.
std::optional<std::time_t> latest_backup_time(const std::filesystem::path& world,
                                              const std::filesystem::path& directory);

}  // namespace mood
