// Notices when the files that a store is writing are no longer the world.
#pragma once

#include <atomic>
#include <deque>
#include <filesystem>
#include <mutex>
#include <optional>
#include <set>
#include <string>

#include "db/diagnostics/log.h"
#include "db/store/follower.h"
#include "db/store/wal/stamp.h"

namespace mood {

// SQLite goes on writing to files that it has open, even after they have been deleted, renamed or
// written over. What it stores is then *lost*: the next server would not find it. The watch keeps
// the three files open itself, to compare them with what now has their names. Any thread may call
// any function. It must outlive SQLite's use of the files (see RawFile).
class FileWatch {
 public:
  explicit FileWatch(Log& log) : log_(log), follower_(log) {}

  // Forgets any loss, and starts on the files that a connection has just opened.
  void begin(const std::filesystem::path& path, StoredStamp stamp);
  // Call it before committing a new stamp, which any WAL checkpoint may then copy into the file.
  void expect(StoredStamp stamp);
  // Says whether the file may be found without a stamp, as it can be while the stamp is moving.
  void allow_no_stamp(bool is_allowed) { allows_no_stamp_ = is_allowed; }

  // It is kept here to live as long as the watch, but only the writer may use it.
  Follower& follower() { return follower_; }

  // Looks at the files, and returns is_lost(). It logs the loss when it first finds one.
  bool look();
  bool is_lost() const { return is_lost_.load(std::memory_order_acquire); }

  // Counts the files as lost, without a word, because the store is about to leave them.
  void give_up() { is_lost_ = true; }

  struct Remains {
    bool has_file = false;        // The world's file has its name and its contents still.
    bool can_checkpoint = false;  // Nothing has been written over, so the log suits the file.
  };
  Remains remains();
  // Removes the log and its index, unless other files have taken their names.
  void remove_log();

 private:
  std::optional<std::string> find_loss();
  bool holds_expected_stamp();
  bool is_file_overwritten();
  bool is_log_overwritten() const;

  Log& log_;
  Follower follower_;
  std::atomic<bool> is_lost_ = false;
  std::atomic<bool> allows_no_stamp_ = false;

  std::mutex mutex_;  // Guards the rest.
  std::filesystem::path path_;
  RawFile file_;
  RawFile wal_;
  RawFile index_;
  std::uint64_t page_bytes_ = 0;
  std::uint64_t file_bytes_ = 0;  // At the last look.
  // The stamp that was last seen in the file, and then those that have been committed since.
  std::deque<Stamp> stamps_;
  std::set<std::uint64_t> stamp_pages_;
};

}  // namespace mood
