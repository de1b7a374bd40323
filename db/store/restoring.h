// Puts a backup in the place of a stopped world.
#pragma once

#include <filesystem>
#include <functional>
#include <string_view>

#include "db/store/snapshot.h"

namespace mood {

// The copy has this suffix until it is the world. If a restore is killed, the next removes it.
constexpr std::string_view kRestoringSuffix = "-restoring";

// Copies the backup, brings the copy up to the present schema, and checks it. `approve` is shown
// what the check found, and may throw. Only then does the copy take the world's name, owner and
// permissions. Returns the name under which the old world is kept with its write-ahead log, or an
// empty path if there was none. Throws StoreError, as when a server has the world open.
std::filesystem::path restore_world_file(
    const std::filesystem::path& path, const std::filesystem::path& backup,
    const std::function<void(const Snapshot::Findings&)>& approve, const Progress& progress);

}  // namespace mood
