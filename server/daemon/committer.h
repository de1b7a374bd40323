// Decides when the store cuts a group, and lets output go once its group is durable.
#pragma once

#include <optional>

#include "db/store/store.h"
#include "server/session/commit_gate.h"
#include "vm/platform/clock.h"

namespace mood {

class Scheduler;
class Sessions;

class StoreGate final : public CommitGate {
 public:
  explicit StoreGate(Store& store) : store_(store) {}

  std::uint64_t mark() override { return store_.mark(); }
  std::uint64_t durable() const override { return store_.durable(); }

 private:
  Store& store_;
};

class Committer {
 public:
  Committer(Store& store, Sessions& sessions, Scheduler& scheduler, const Clock& clock)
      : store_(store), sessions_(sessions), scheduler_(scheduler), clock_(clock) {}

  // After each slice of tasks. Changes that nobody waits for gather for a while first.
  void commit();
  // How long until commit() has work that no event will announce.
  std::optional<Microseconds> next_due() const;
  // Whether tasks are outrunning the disk, and must wait until the writer is free. Otherwise each
  // group would be larger than the last, and all output waits for them.
  bool holds_tasks_back() const { return writer_was_busy_ && is_group_full(); }

 private:
  // What one slice added is left out. It cannot be divided, and may well undo itself, as a batch of
  // forks does by running.
  bool is_group_full() const;
  void note_dirty_rows();
  void note_durable();

  Store& store_;
  Sessions& sessions_;
  Scheduler& scheduler_;
  const Clock& clock_;
  std::optional<Microseconds> dirty_since_;
  std::size_t dirty_rows_ = 0;
  std::size_t most_rows_of_slice_ = 0;
  bool has_memory_to_release_ = false;
  bool writer_was_busy_ = false;
  std::uint64_t recorded_login_changes_ = 0;
  Mark noted_ = 0;
  std::uint64_t noted_rows_ = 0;
};

}  // namespace mood
