#include "server/checkpoints/backup_archive.h"

#include <algorithm>
#include <utility>

#include "db/store/backups.h"
#include "db/store/store.h"

namespace mood {

Archive::Steps BackupArchive::steps_for(Occasion occasion, Scheduler& /*scheduler*/) {
  if (occasion != Occasion::Checkpoint) {
    return {};
  }
  last_attempt_ = std::time(nullptr);
  Work back_up = [world = settings_.world, backup = settings_.backup, &log = log_] {
    log.info("CHECKPOINTING into " + backup.directory + " ...");
    const std::filesystem::path made = make_scheduled_backup(
        world, backup.directory, static_cast<std::size_t>(backup.keep), std::time(nullptr));
    log.info("CHECKPOINTING on " + made.string() + " finished");
  };
  return {[back_up = std::move(back_up)](Store& /*store*/) { return Work(back_up); }};
}

std::optional<std::chrono::seconds> BackupArchive::until_checkpoint(
    const ServerOptions& /*options*/) {
  const std::time_t interval = settings_.backup.interval_seconds;
  if (interval == 0) {
    return std::nullopt;
  }
  // Until this process has tried a backup, the interval counts from the newest backup on disk. That
  // keeps a server that is often restarted on schedule.
  const std::optional<std::time_t> last =
      last_attempt_ ? last_attempt_
                    : latest_backup_time(settings_.world, settings_.backup.directory);
  const std::time_t left = last ? *last + interval - std::time(nullptr) : 0;
  return std::chrono::seconds(std::clamp<std::time_t>(left, 0, interval));
}

std::optional<Int> BackupArchive::disk_size(const Store& store) const {
  const StoreStatistics statistics = store.statistics();
  return static_cast<Int>(statistics.file_bytes + statistics.wal_bytes);
}

}  // namespace mood
