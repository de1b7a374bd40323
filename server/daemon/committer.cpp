#include "server/daemon/committer.h"

#include <algorithm>
#include <utility>

#include "server/hosting/connection_record.h"
#include "server/process/process_memory.h"
#include "server/session/sessions.h"
#include "vm/tasks/scheduler.h"

namespace mood {
namespace {

// How long changes that nothing waits for may gather before they are cut as a group.
constexpr Microseconds kGatheringTime = 20'000;
// The gathering time while tasks are ready to run. It is longer because most of those tasks will
// end soon, and then need never be stored.
constexpr Microseconds kBusyGatheringTime = 1'000'000;
constexpr std::size_t kFullGroupRows = 5'000;
// Writing a group of this many rows frees enough memory to be worth returning to the system.
constexpr std::uint64_t kLargeGroupRows = 20'000;

}  // namespace

// Whoever made a huge group may be about to make another. So the lines that others have typed
// meanwhile go first, and are cut as a small group of their own.
void Committer::run_tasks() {
  if (holds_tasks_back()) {
    return;
  }
  if (const Mark huge = store_.last_huge_mark(); std::exchange(caught_up_with_, huge) != huge) {
    scheduler_.serve_light_input();
  } else {
    scheduler_.run_slice();
  }
}

void Committer::commit() {
  note_durable();
  note_dirty_rows();
  if (has_memory_to_release_ && scheduler_.next_due() != 0 && !store_.is_dirty()) {
    has_memory_to_release_ = false;
    release_free_memory();
  }
  sessions_.flush();
  const bool logins_changed = sessions_.totals().login_changes != recorded_login_changes_;
  if (!logins_changed && !store_.is_dirty()) {
    dirty_since_.reset();
    writer_was_busy_ = false;
    store_.sweep();
    return;
  }
  if (!store_.is_awaited() && !writer_was_busy_ && !is_group_full()) {
    const Microseconds now = clock_.monotonic();
    dirty_since_ = dirty_since_.value_or(now);
    if (now - *dirty_since_ < (scheduler_.next_due() == 0 ? kBusyGatheringTime : kGatheringTime)) {
      return;
    }
  }
  if (logins_changed) {
    recorded_login_changes_ = sessions_.totals().login_changes;
    record_connections(sessions_, store_);
  }
  store_.flush();
  note_dirty_rows();
  dirty_since_.reset();
  // Changes are left only if the writer was busy. It wakes the loop when it is free, so trying
  // again needs no deadline.
  writer_was_busy_ = store_.is_dirty();
  sessions_.flush();
}

std::optional<Microseconds> Committer::next_due() const {
  if (!dirty_since_) {
    const std::optional<Milliseconds> wait = store_.next_sweep();
    return wait ? std::optional(*wait * (kMicrosecondsPerSecond / kSecondMs)) : std::nullopt;
  }
  return std::max<Microseconds>(*dirty_since_ + kGatheringTime - clock_.monotonic(), 0);
}

bool Committer::is_group_full() const {
  return dirty_rows_ > most_rows_of_slice_ + kFullGroupRows || store_.is_laden();
}

void Committer::note_dirty_rows() {
  const std::size_t before = std::exchange(dirty_rows_, store_.dirty_rows());
  if (dirty_rows_ == 0) {
    most_rows_of_slice_ = 0;
  } else if (dirty_rows_ > before) {
    most_rows_of_slice_ = std::max(most_rows_of_slice_, dirty_rows_ - before);
  }
}

void Committer::note_durable() {
  const Mark durable = store_.durable();
  if (std::exchange(noted_, durable) == durable) {
    return;
  }
  const StoreStatistics statistics = store_.writing_statistics();
  scheduler_.note_commit_latency(
      static_cast<Microseconds>(statistics.last_commit_seconds * kMicrosecondsPerSecond));
  if (statistics.rows - std::exchange(noted_rows_, statistics.rows) >= kLargeGroupRows) {
    has_memory_to_release_ = true;
  }
}

}  // namespace mood
