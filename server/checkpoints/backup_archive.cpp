#include "server/checkpoints/backup_archive.h"

#include <algorithm>

#include "db/store/backups.h"
#include "db/store/store.h"

namespace mood {

Archive::Steps BackupArchive::steps_for(Occasion occasion, Scheduler& /*scheduler*/) {
  if (occasion != Occasion::Checkpoint) {
    return {};
  }
  last_attempt_ = std::time(nullptr);
  return {[this](Store& store) -> Work {
    return [world = settings_.world, file = store.path(), backup = settings_.backup, &log = log_] {
      log.info("CHECKPOINTING into " + backup.directory + " ...");
      const std::filesystem::path made = make_scheduled_backup(
          world, file, backup.directory, static_cast<std::size_t>(backup.keep), std::time(nullptr),
          {}, backup.history);
      log.info("CHECKPOINTING on " + made.string() + " finished");
    };
  }};
}

std::optional<std::time_t> BackupArchive::latest_copy_time() const {
  return latest_backup_time(settings_.world, settings_.backup.directory);
}

std::optional<std::chrono::seconds> BackupArchive::until_checkpoint(
    World& /*world*/, const ServerOptions& /*options*/) {
  const std::time_t interval = settings_.backup.interval_seconds;
  if (interval == 0) {
    return std::nullopt;
  }
  // Until this process has tried a backup, the interval counts from the newest backup on disk. That
  // keeps a server that is often restarted on schedule.
  const std::optional<std::time_t> last = last_attempt_ ? last_attempt_ : latest_copy_time();
  const std::time_t left = last ? *last + interval - std::time(nullptr) : 0;
  return std::chrono::seconds(std::clamp<std::time_t>(left, 0, interval));
}

std::optional<Int> BackupArchive::disk_size(const Store& store) const {
  const StoreStatistics statistics = store.statistics();
  return static_cast<Int>(statistics.file_bytes + statistics.wal_bytes);
}

}  // namespace mood
