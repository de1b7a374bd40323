// Exports a world, with its tasks, as a textdump or as a directory tree.
#pragma once

#include <cstdint>
#include <string>

#include "db/diagnostics/log.h"
#include "db/files/file_error.h"
#include "db/loading/whole_world.h"

namespace mood {

enum class ExportFormat : std::uint8_t { Textdump, Tree };

struct ExportOptions {
  ExportFormat format = ExportFormat::Textdump;
  Progress progress;
};

// Writes the export atomically and syncs it to disk, replacing any export at `path`. Whatever the
// format cannot hold is named in a warning. The function uses no world but `source`, so any one
// thread may run it on a world of its own. Throws FileError.
void export_world(const WorldView& source, const std::string& path, const ExportOptions& options,
                  Log& log);

}  // namespace mood
