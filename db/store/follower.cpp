#include "db/store/follower.h"

#include <string>
#include <system_error>
#include <utility>

#include "db/store/side_files.h"
#include "db/store/sql/error.h"
#include "db/store/wal/locks.h"

namespace mood {
namespace {

namespace fs = std::filesystem;

// When the log starts over, its file is cut down to this size.
constexpr Int kMostIdleLogBytes = Int{16} * 1024 * 1024;
constexpr Int kNoLogLimit = -1;
// Litestream is without a lock only for an instant around its WAL checkpoints. A process that has
// none for this long is something else, such as a `sqlite3` that waits at its prompt.
constexpr std::chrono::seconds kLongestFollowerPause{2};

fs::path follower_folder(const fs::path& path) {
  const fs::path world = side_file(path, "");
  return folder_of(world) / ("." + world.filename().string() + "-litestream");
}

}  // namespace

void Follower::begin(const fs::path& path) {
  folder_ = follower_folder(path);
  file_ = RawFile(path);
  index_ = RawFile(side_file(path, "-shm"));
  idle_since_.reset();
  stamped_round_.reset();
  has_committed_ = false;
}

bool Follower::is_present() {
  const bool is_open = is_open_elsewhere(file_) && is_name_taken(folder_);
  if (!is_open || is_log_used_elsewhere(index_)) {
    idle_since_.reset();
    return is_open;
  }
  const auto now = std::chrono::steady_clock::now();
  idle_since_ = idle_since_.value_or(now);
  return now - *idle_since_ < kLongestFollowerPause;
}

bool Follower::log_starts_over() const {
  const std::optional<LogIndex> index = read_log_index(index_);
  return index && (index->checkpointed_frames >= index->committed_frames ||
                   (stamped_round_ && index->salts != *stamped_round_));
}

// After its WAL checkpoint, Litestream still has to read the last frames of the old round. They lie
// at the end of the file, so cutting it down would take them from the replica.
void Follower::limit_log(Database& database) {
  database.execute("PRAGMA journal_size_limit = " +
                   std::to_string(is_present() ? kNoLogLimit : kMostIdleLogBytes));
}

void Follower::note_stamp_stored() {
  const std::optional<LogIndex> index = read_log_index(index_);
  stamped_round_ = index ? std::optional(index->salts) : std::nullopt;
  if (!std::exchange(has_committed_, true)) {
    end_generation();
  }
}

// A server that is killed in a commit can leave all its frames in the log, but not counted in the
// index. Litestream goes by the frames and takes that commit, while SQLite goes by the index and
// writes over it. The first commit has just done so, and a generation that begins from here is
// sound. Litestream begins one whenever the file that names the present one is missing.
void Follower::end_generation() {
  const fs::path name = folder_ / "generation";
  std::error_code error;
  fs::remove(name, error);
  if (error) {
    log_.warning("REPLICA: cannot remove " + name.string() + ": " + error.message() +
                 "; run Litestream as the server's user, or a crash may damage the replica");
  }
}

bool has_follower_folder(const fs::path& path) {
  return is_name_taken(follower_folder(path));
}

void refuse_followed_world(const fs::path& path, std::string_view reason) {
  if (has_follower_folder(path) && is_open_elsewhere(RawFile(path))) {
    throw StoreError(std::string(reason) + path.string() +
                     " is open in another process, probably Litestream; stop that first");
  }
}

}  // namespace mood
