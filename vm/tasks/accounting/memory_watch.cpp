#include "vm/tasks/accounting/memory_watch.h"

#include <algorithm>
#include <string>
#include <utility>

#include "db/diagnostics/log.h"
#include "vm/tasks/state/task.h"

namespace mood {
namespace {

// Each of these four is a divisor of the cap.
// What one run may add. Storing a run's changes copies them, so it cannot have the whole cap.
constexpr std::int64_t kRunShare = 4;
// What one player's tasks may add once memory is over the cap.
constexpr std::int64_t kPlayerGrace = 64;
// When memory is this far over the cap, each player's grace shrinks to kLastGrace.
constexpr std::int64_t kTotalGrace = 8;
constexpr std::int64_t kLastGrace = 256;
// Handing memory back can take milliseconds, and a task may try to fork again and again.
constexpr Microseconds kTimeBetweenReleases = 100'000;
constexpr std::int64_t kMebibyte = 1'048'576;

std::string in_mebibytes(std::int64_t bytes) {
  return std::to_string(bytes / kMebibyte) + " MiB";
}

}  // namespace

void MemoryWatch::set_cap(MemoryCap cap) {
  cap_ = std::move(cap);
  debts_.clear();
  used_ = 0;
  if (cap_.bytes > 0) {
    measure();
  }
}

void MemoryWatch::measure() {
  const bool was_over_cap = is_over_cap();
  measured_at_ = clock_.coarse();
  used_ = cap_.measure();
  if (is_over_cap() && !was_over_cap) {
    log_.warning("MEMORY: " + in_mebibytes(used_) + " in use, over the cap of " +
                 in_mebibytes(cap_.bytes) + " (limits.memory_mib)");
  } else if (!is_over_cap() && was_over_cap) {
    debts_.clear();
  }
}

void MemoryWatch::release_and_measure() {
  cap_.release();
  measure();
}

// Measuring takes a system call, so under the cap it is done only when the coarse clock has moved.
void MemoryWatch::refresh() {
  if (cap_.bytes > 0 && (is_over_cap() || clock_.coarse() != measured_at_)) {
    measure();
  }
}

void MemoryWatch::begin_run(const Task& task) {
  refresh();
  used_before_run_ = used_;
  // Connections that have not logged in share one grace, since anyone can open more.
  player_ = std::max(task.root().player, kNothing);
  exceeded_ = false;
}

bool MemoryWatch::is_overdrawn() const {
  if (!is_over_cap()) {
    return false;
  }
  const auto debt = debts_.find(player_);
  const std::int64_t added = used_ - used_before_run_ + (debt != debts_.end() ? debt->second : 0);
  // A little is always allowed, since a task is also charged for what other threads take meanwhile.
  const bool is_far_over = used_ - cap_.bytes > cap_.bytes / kTotalGrace;
  return added >
         (is_far_over ? std::min(cap_.bytes / kLastGrace, kMebibyte) : cap_.bytes / kPlayerGrace);
}

bool MemoryWatch::has_grown_too_much() const {
  const std::int64_t growth = used_ - used_before_run_;
  return growth > 0 && (growth > cap_.bytes / kRunShare || is_overdrawn());
}

bool MemoryWatch::is_exceeded() {
  if (exceeded_) {
    return true;
  }
  refresh();
  if (!has_grown_too_much()) {
    return false;
  }
  release_and_measure();
  exceeded_ = has_grown_too_much();
  if (exceeded_) {
    log_.warning("MEMORY: stopping a task of #" + std::to_string(number(player_)) + " that added " +
                 in_mebibytes(used_ - used_before_run_) + "; " + in_mebibytes(used_) +
                 " in use, and the cap is " + in_mebibytes(cap_.bytes) + " (limits.memory_mib)");
  }
  return exceeded_;
}

bool MemoryWatch::admits_fork() {
  refresh();
  if (is_overdrawn() && clock_.coarse() >= next_release_for_fork_) {
    release_and_measure();
    next_release_for_fork_ = clock_.coarse() + kTimeBetweenReleases;
  }
  return !is_overdrawn();
}

void MemoryWatch::end_run(bool was_aborted) {
  if (was_aborted && cap_.bytes > 0) {
    release_and_measure();
  }
  if (is_over_cap()) {
    measure();
  }
  if (is_over_cap() && used_ != used_before_run_) {
    std::int64_t& debt = debts_[player_];
    debt = std::max<std::int64_t>(debt + used_ - used_before_run_, 0);
  }
}

}  // namespace mood
