// What a server does about a faulty write-ahead log before it opens its world.
#pragma once

#include <filesystem>

#include "db/diagnostics/log.h"

namespace mood {

// If the log has a fault (wal/log_fault.h), says how much is missing, keeps the log under another
// name, and leaves SQLite only the part that is sound. The caller must hold the world's lock.
// Throws StoreError, with the world's files untouched, if the log cannot be kept, or if Litestream
// is using it.
void set_faulty_log_aside(const std::filesystem::path& path, Log& log);

}  // namespace mood
