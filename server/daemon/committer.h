// Decides when the store cuts a group, and lets output go once its group is durable.
#pragma once

#include <optional>

#include "db/store/store.h"
#include "server/session/commit_gate.h"
#include "vm/platform/clock.h"

namespace mood {

class Scheduler;
class Sessions;

// The CommitGate of a world with a store, through which held output learns the store's marks.
class StoreGate final : public CommitGate {
 public:
  explicit StoreGate(Store& store) : store_(store) {}

  std::uint64_t mark() override { return store_.mark(); }
  std::uint64_t durable() const override { return store_.durable(); }

 private:
  Store& store_;
};

// A group is cut as soon as something, such as output, is waiting for it. Changes that nothing
// waits for are left to gather, until a short time has passed or the group is full.
class Committer {
 public:
  Committer(Store& store, Sessions& sessions, Scheduler& scheduler, const Clock& clock)
      : store_(store), sessions_(sessions), scheduler_(scheduler), clock_(clock) {}

  // Gives the scheduler a slice, unless tasks are held back.
  void run_tasks();
  // Call it after each slice. Cuts a group if one is due, and sends the output that is durable.
  void commit();
  // How long until commit() must be called to cut the changes that are gathering, or to prune the
  // history. Nothing if it needs no call until the next event.
  std::optional<Microseconds> next_due() const;
  // Whether tasks are making changes faster than the disk takes them, and must wait until the
  // writer is free. Otherwise each group would be larger than the last, and output, which waits for
  // its group, would be delayed more and more.
  bool holds_tasks_back() const {
    return (writer_was_busy_ && is_group_full()) || store_.durable() < store_.last_huge_mark();
  }

 private:
  // Whether the next group has enough rows to be cut. The rows of the slice that added most are not
  // counted. One slice's changes cannot be divided between groups, and they may well undo
  // themselves: the rows of many new forks go away when those forks run. A group that is laden
  // with large values is full all the same.
  bool is_group_full() const;
  void note_dirty_rows();
  // When another group has become durable, reports its latency and notes whether it was large.
  void note_durable();

  Store& store_;
  Sessions& sessions_;
  Scheduler& scheduler_;
  const Clock& clock_;
  std::optional<Microseconds> dirty_since_;  // When the waiting changes began to gather.
  std::size_t dirty_rows_ = 0;
  // The most rows that any one slice has added to the next group.
  std::size_t most_rows_of_slice_ = 0;
  bool has_memory_to_release_ = false;
  // Whether the last attempt to cut a group left changes behind, because the writer was not free.
  bool writer_was_busy_ = false;
  Mark caught_up_with_ = 0;  // The latest huge group that run_tasks() has seen become durable.
  std::uint64_t recorded_login_changes_ = 0;
  // The durable mark, and the total of rows written, when note_durable() last saw the mark move.
  Mark noted_ = 0;
  std::uint64_t noted_rows_ = 0;
};

}  // namespace mood
