// What the store does differently while Litestream copies its log to a replica (docs/replica.md).
//
// Litestream, the *follower*, reads the log's frames as they are written. It keeps a read
// transaction open, so that none is written over before it has been read, and ends that only for
// WAL checkpoints of its own. A *generation* is a copy of the whole file with all the frames since.
// If one frame is missed, or one too many is taken, the generation restores a damaged world.
#pragma once

#include <chrono>
#include <filesystem>
#include <optional>
#include <string_view>

#include "db/diagnostics/log.h"
#include "db/store/sql/database.h"
#include "db/store/wal/formats.h"

namespace mood {

// Only the thread that may use the database may call it. It must outlive SQLite's use of the files
// (see RawFile).
class Follower {
 public:
  explicit Follower(Log& log) : log_(log) {}

  // Starts on the files that a connection has just opened.
  void begin(const std::filesystem::path& path);
  // While this is true, WAL checkpoints must be left to the follower.
  bool is_present();

  // Call these three for a commit, the first two within its transaction. The first says whether the
  // log has started over since the last stamp, or will with this commit, whoever emptied it. The
  // others are for a commit that has a stamp.
  bool log_starts_over() const;
  void limit_log(Database& database);
  void note_stamp_stored();

 private:
  void end_generation();

  Log& log_;
  std::filesystem::path folder_;  // Where Litestream keeps its own state.
  RawFile file_;
  RawFile index_;
  // Since when another process has had the world open without being seen to use it.
  std::optional<std::chrono::steady_clock::time_point> idle_since_;
  std::optional<Salts> stamped_round_;
  bool has_committed_ = false;
};

// Whether Litestream has ever followed a world at this path.
bool has_follower_folder(const std::filesystem::path& path);
// Throws StoreError if Litestream has the world open. It would go on with the files that it has,
// whatever took their names. This process must not have the world open in SQLite (see RawFile).
void refuse_followed_world(const std::filesystem::path& path, std::string_view reason = {});

}  // namespace mood
