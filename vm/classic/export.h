// Exports a world, with its tasks, as a textdump or as a directory tree.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "db/diagnostics/log.h"
#include "db/files/aside.h"
#include "db/files/file_error.h"
#include "db/loading/whole_world.h"

namespace mood {

enum class ExportFormat : std::uint8_t {
  Textdump,  // ToastStunt's.
  Tree,
  // These two refuse a world that does not fit.
  LambdaMoo,
  Stunt,
  // The textdump of the world's own dialect if the world fits it, and otherwise ToastStunt's.
  Classic,
};

struct ExportOptions {
  ExportFormat format = ExportFormat::Textdump;
  Progress progress;
  // What may be replaced. If it is null, any export may.
  const ExportGuard* guard = nullptr;
  // For ExportFormat::Classic: whether to log why, if the world does not fit.
  bool explains_fallback = true;
};

// Writes the export atomically and syncs it to disk, replacing any export at `path`. Whatever the
// format cannot hold is named in a warning. The function uses no world but `source`, so any one
// thread may run it on a world of its own. Returns the digests by which a guard can know this
// export. Throws FileError, or classic::UnfitWorld before it has touched anything.
std::vector<std::string> export_world(const WorldView& source, const std::string& path,
                                      const ExportOptions& options, Log& log);

}  // namespace mood
