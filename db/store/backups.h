// Makes scheduled backups, names them by their time, and removes the oldest.
#pragma once

#include <cstddef>
#include <ctime>
#include <filesystem>
#include <optional>

#include "db/loading/whole_world.h"
#include "db/store/sql/error.h"

namespace mood {

// Backs up "world.sqlite" as "DIRECTORY/world-20260131T235959Z.sqlite", making the directory if
// need be, and only then removes all but the latest `keep` of that world's backups; 0 keeps all.
// Returns the new file. Any thread may call it. Throws StoreError.
std::filesystem::path make_scheduled_backup(const std::filesystem::path& world,
                                            const std::filesystem::path& directory,
                                            std::size_t keep, std::time_t now,
                                            const Progress& progress = {});

// When the world's latest backup in `directory` was made, so that a schedule can outlast restarts.
std::optional<std::time_t> latest_backup_time(const std::filesystem::path& world,
                                              const std::filesystem::path& directory);

}  // namespace mood
