// The thread that writes groups, tries again until each is stored, and bounds the write-ahead log.
#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <utility>
#include <vector>

#include "db/store/file_watch.h"
#include "db/store/forgetter.h"
#include "db/store/history/chronicle.h"
#include "db/store/rows/tables.h"
#include "db/store/store.h"

namespace mood {

// The writer holds one group at a time, and is *free* when it holds none. The caller may use the
// database only while the writer is free. A *quick* write is one that submit() does on the caller's
// thread, because the group is small and needs no sync.
class Writer {
 public:
  using Clock = std::chrono::steady_clock;

  struct Job {
    Group group;
    Mark mark = 0;  // A job that only sweeps has an empty group, and the mark that is durable.
    Clock::time_point cut_at;
    Tick tick;
    std::vector<ForgetOrder> orders;  // They are carried out once the group is durable.
  };

  // What a writer takes over from one that wrote the same world to another file.
  struct Legacy {
    Mark durable = 0;
    StoreStatistics statistics;
  };

  Writer(Database& database, FileWatch& watch, StoreOptions options, Legacy legacy, Log& log);
  ~Writer() { stop(); }

  // Lets a write in progress end, and ends the thread. The writer is never free again.
  void stop();
  bool has_stopped() const { return !thread_.joinable(); }
  // Gives the file itself a new stamp, so that no earlier copy of it fits the log from here on.
  // Call it only while the writer is free. If the disk fails, the stamp is left to the next group.
  void stamp_file(const Tick& tick);
  // Writes a group that has no mark, on this thread. Call it only while the writer is free. Throws
  // StoreError.
  void write_now(const Group& group, const Tick& tick);
  // Carries out the orders on this thread. Call it only while the writer is free.
  void forget_now(std::vector<ForgetOrder> orders, const Tick& tick);

  bool is_free() const { return is_free_.load(std::memory_order_acquire); }
  Mark durable() const { return durable_.load(std::memory_order_acquire); }
  // Call it only when the writer is free, and with the next mark in order. With `hurry`, a job that
  // can be a quick write is done before this returns.
  void submit(Job job, bool hurry);
  // Call these six only while the writer is free. The last gives the ids of the nodes that have
  // been deleted since it was last called.
  Chronicle& history() { return history_; }
  bool has_chores() const { return has_garbage() || has_put_off_checkpoint_; }
  std::optional<Milliseconds> next_scrub() const { return forgetter_.next_try(); }
  bool has_garbage() const { return tables_.has_garbage(); }
  void look_for_garbage() { tables_.look_for_garbage(); }
  std::vector<Int> take_deleted_nodes() { return std::exchange(deleted_nodes_, {}); }
  // The read lock that quick writes keep stops other processes' WAL checkpoints. Call these two
  // only while the writer is free.
  bool holds_read_lock() const { return holds_read_lock_; }
  void release_read_lock();
  // Blocks until the writer is free. Returns false if a write fails before then.
  bool wait_until_free();
  StoreStatistics statistics() const;

 private:
  void run();
  bool is_quick(const Job& job) const;
  bool write_quickly(const Job& job);
  bool has_history_to_prune(const Tick& tick) const;
  void write(const Group& group, int patience_ms);
  // Tries once to store the job, waiting up to `patience_ms` for SQLite's lock. Returns why it
  // failed, or nothing if it succeeded.
  std::optional<std::string> attempt(const Job& job, int patience_ms);
  // Tries until the job is stored. Returns false if the writer was told to stop before then.
  bool persist(const Job& job);
  // Answers the orders, and does any scrubbing that is owed.
  void forget(std::vector<ForgetOrder> orders, const Tick& tick);
  ForgetReport erase_past(const ForgetRequest& request, const Tick& tick);
  void note_failure(const std::string& cause);
  bool is_checkpoint_due() const;
  void sync_log();
  void checkpoint();
  // Calls on_durable(), if there is one.
  void announce() const;

  Database& database_;
  FileWatch& watch_;
  Chronicle history_;
  Tables tables_;
  Forgetter forgetter_;
  StoreOptions options_;
  Log& log_;

  // These belong to whichever thread may use the database at the time, so they need no mutex.
  //
  // `read_lock_` is a query that quick writes leave unfinished, which makes SQLite keep its read
  // lock between commits. It has nothing to do with the class Snapshot.
  Statement read_lock_;
  bool holds_read_lock_ = false;
  bool has_put_off_checkpoint_ = false;
  std::vector<Int> deleted_nodes_;
  int wal_frames_ = 0;           // The length of the write-ahead log, in frames of one page each.
  int synced_frames_ = 0;        // Its length when it was last synced,
  int hastened_frames_ = 0;      // and when a sync in the background was last asked for.
  int checkpointed_frames_ = 0;  // Its length when a WAL checkpoint was last tried.
  // The next write may start the log over. It then needs a stamp and a sync, so it is not quick.
  bool may_start_over_ = true;
  bool is_log_spent_ = false;  // The last WAL checkpoint copied all of the log.
  // These two let a lasting failure be logged only once.
  bool syncs_fail_ = false;
  bool checkpoints_fail_ = false;

  std::atomic<bool> is_free_ = true;
  std::atomic<Mark> durable_;

  mutable std::mutex mutex_;          // Guards the fields from `job_` to `statistics_`.
  std::condition_variable has_work_;  // Wakes the writer's thread.
  std::condition_variable has_news_;  // Wakes wait_until_free().
  std::optional<Job> job_;
  bool wants_sync_ = false;
  bool stopping_ = false;
  StoreStatistics statistics_;

  std::thread thread_;
};

}  // namespace mood
