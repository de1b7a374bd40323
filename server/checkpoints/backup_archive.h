// The archive of `mood serve`, whose checkpoints are backups in the configured folder.
#pragma once

#include <ctime>

#include "config/settings.h"
#include "db/diagnostics/log.h"
#include "server/checkpoints/archive.h"

namespace mood {

class BackupArchive final : public Archive {
 public:
  // The settings must outlive the archive. It reads them at each use, so a reload takes effect.
  BackupArchive(const Settings& settings, Log& log) : settings_(settings), log_(log) {}

  Steps steps_for(Occasion occasion, Scheduler& scheduler) override;
  std::optional<std::chrono::seconds> until_checkpoint(World& world,
                                                       const ServerOptions& options) override;
  std::optional<std::time_t> latest_copy_time() const override;
  std::optional<Int> disk_size(const Store& store) const override;

 private:
  const Settings& settings_;
  Log& log_;
  std::optional<std::time_t> last_attempt_;
};

}  // namespace mood
