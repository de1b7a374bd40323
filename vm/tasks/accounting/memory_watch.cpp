#include "vm/tasks/accounting/memory_watch.h"

#include <algorithm>
#include <string>
#include <utility>

#include "db/diagnostics/log.h"
#include "db/value/print.h"
#include "db/world/world.h"
#include "vm/runtime/run_context.h"
#include "vm/tasks/state/task.h"

namespace mood {
namespace {

// Each of these three is a divisor of the cap.
constexpr std::int64_t kRunShare = 4;         // What one run may add.
constexpr std::int64_t kShortestStep = 2048;  // What is allocated between two measurements.
constexpr std::int64_t kWorthReleasing = 256;

// Handing memory back can take milliseconds, and thousands of tasks may be stopped in a row.
constexpr Microseconds kTimeBetweenReleases = 100'000;
constexpr Microseconds kTimeBetweenLines = 10 * kMicrosecondsPerSecond;
constexpr std::int64_t kMebibyte = 1'048'576;

std::string in_mebibytes(std::int64_t bytes) {
  return std::to_string(bytes / kMebibyte) + " MiB";
}

}  // namespace

MemoryWatch::~MemoryWatch() {
  if (memory_guard == this) {
    set_cap({});
  }
}

// Makes this the thread's guard or, if there is no cap, leaves the thread with none.
void MemoryWatch::take_thread() {
  memory_guard = cap_.bytes > 0 ? this : nullptr;
  allocation_meter.watcher = memory_guard;
  allocation_meter.tallies = cap_.bytes > 0 && is_tight_;
  allocation_meter.next_check = allocation_meter.allocated;
}

void MemoryWatch::set_cap(MemoryCap cap) {
  set_tight(false);
  cap_ = std::move(cap);
  debts_ = MemoryDebts(cap_.bytes);
  has_begun_ = false;
  used_ = 0;
  next_measure_ = 0;
  take_thread();
}

[[gnu::noinline]] void MemoryWatch::measure() {
  measured_at_ = clock_.coarse();
  used_ = cap_.measure();
  debts_.note_excess(used_ - cap_.bytes);
  if (is_over_cap()) {
    tighten();
  }
  plan_next_check(0);
}

void MemoryWatch::tighten() {
  if (!is_tight_) {
    set_tight(true);
    shares_.begin(present_owner());
  }
}

void MemoryWatch::set_tight(bool is_tight) {
  if (std::exchange(is_tight_, is_tight) != is_tight && cap_.release_at_once) {
    cap_.release_at_once(is_tight);
  }
  allocation_meter.tallies = is_tight;
}

// `pending` is what is about to be allocated, and so has not been measured.
void MemoryWatch::plan_next_check(std::int64_t pending) {
  const std::int64_t shortest = cap_.bytes / kShortestStep;
  const std::int64_t step = std::max((cap_.bytes - used_ - pending) / 2, shortest);
  const bool is_out_of_date = pending > shortest && used_ + pending > cap_.bytes;
  next_measure_ = allocation_meter.allocated + (is_out_of_date ? 0 : step);
  // While memory is tight, every allocation of a run is looked at, to see whose it is.
  const bool sees_each = is_tight_ && (is_running_ || errands_ > 0);
  allocation_meter.next_check = sees_each ? allocation_meter.allocated : next_measure_;
}

// Measuring takes a system call, so it is done only if there is a reason to.
[[gnu::always_inline]] inline void MemoryWatch::refresh() {
  if (is_over_cap() || clock_.coarse() != measured_at_ ||
      allocation_meter.allocated >= next_measure_) {
    measure();
  }
}

void MemoryWatch::release_and_measure() {
  cap_.release();
  measure();
  next_release_ = clock_.coarse() + kTimeBetweenReleases;
}

bool MemoryWatch::has_released_lately() const {
  return clock_.coarse() < next_release_;
}

// The world has been loaded by now, so what it holds over the cap is nobody's debt.
void MemoryWatch::note_start() {
  has_begun_ = true;
  measure();
  if (is_over_cap()) {
    release_and_measure();
  }
  debts_.start_with(std::max<std::int64_t>(used_ - cap_.bytes, 0));
}

[[gnu::always_inline]] inline void MemoryWatch::begin_work(ObjId player, bool is_typed) {
  player_ = player;
  is_typed_ = is_typed;
  stop_ = Stop::None;
  if (!has_begun_) [[unlikely]] {
    note_start();
  }
  refresh();
  used_before_ = used_;
  live_before_ = allocation_meter.live;
  live_blocks_before_ = allocation_meter.live_blocks;
  if (is_tight_) {
    set_tight(!debts_.is_comfortable());
    allocation_meter.next_check = allocation_meter.allocated;
    shares_.begin(present_owner());
  }
}

void MemoryWatch::begin_run(const Task& task) {
  if (memory_guard != this) {
    take_thread();
  }
  if (cap_.bytes > 0) {
    is_running_ = true;
    const bool has_waited = task.extras && task.extras->ticks > 0;
    begin_work(task.root().player, task.kind != TaskKind::Forked && !has_waited);
  }
}

// Connections that have not logged in count as one owner, since anyone can open more.
Debtor MemoryWatch::debtor(ObjId id) const {
  return {std::max(id, kNothing), world_ != nullptr && world_->is_wizard(id)};
}

Debtor MemoryWatch::present_owner() const {
  if (context_ != nullptr) {
    for (const Frame& frame : context_->fiber->frames()) {
      if (const Debtor owner = debtor(frame.programmer); !owner.is_wizard) {
        return owner;
      }
    }
  }
  const Debtor owner = debtor(errands_ > 0 ? errand_owner_ : player_);
  return owner.is_wizard ? debtor(player_) : owner;
}

Growth MemoryWatch::growth(std::int64_t pending) const {
  const std::int64_t live = allocation_meter.live - live_before_;
  return {.bytes = std::min(std::max(live, used_ - used_before_), used_ - cap_.bytes) + pending,
          .live = live + pending,
          .live_blocks = allocation_meter.live_blocks - live_blocks_before_,
          .is_typed = is_typed_,
          .has_freed = context_ != nullptr && context_->has_freed};
}

// Whether the test is true of the work's growth, and not only because of memory that is free.
template <typename Test>
bool MemoryWatch::is_confirmed(std::int64_t pending, Test is_too_much) {
  const Debtor owner = shares_.payer(pending);
  Growth seen = growth(pending);
  if (!is_too_much(owner, seen)) {
    return false;
  }
  seen.bytes = std::min(seen.bytes, seen.live);
  if (has_released_lately() && is_too_much(owner, seen)) {
    return true;
  }
  release_and_measure();
  return is_too_much(owner, growth(pending));
}

bool MemoryWatch::has_outgrown_room(std::int64_t pending) {
  return used_ + pending > cap_.bytes &&
         is_confirmed(pending, [this](Debtor owner, const Growth& seen) {
           return seen.bytes > debts_.working_room(owner, used_before_ - cap_.bytes, is_typed_);
         });
}

void MemoryWatch::stop(Stop reason, std::int64_t pending) {
  stop_ = reason;
  tighten();  // So that what the run frees is handed back.
  stopped_owner_ = shares_.payer(pending).id;
  if (context_ != nullptr) {
    context_->meter.end_batch();
  }
}

bool MemoryWatch::admits_allocation(std::size_t bytes) {
  const bool is_working = is_running_ || errands_ > 0;
  const auto pending = static_cast<std::int64_t>(std::min<std::size_t>(bytes, INT64_MAX / 4));
  const bool is_due = allocation_meter.allocated >= next_measure_;
  if (is_due) {
    measure();
  }
  if (is_working && stop_ == Stop::None) {
    if (used_ + pending > cap_.bytes) {
      tighten();
    }
    if (is_tight_) {
      shares_.note(present_owner(), pending);
    }
    if ((is_due || is_over_cap()) && has_outgrown_room(pending)) {
      stop(Stop::OwnerOverdrawn, pending);
    }
  }
  if (is_due) {
    plan_next_check(pending);
  } else {
    allocation_meter.next_check =
        is_working && is_tight_ ? allocation_meter.allocated : next_measure_;
  }
  return !is_working || stop_ == Stop::None;
}

bool MemoryWatch::is_exceeded() {
  if (!is_running_ || stop_ != Stop::None) {
    return is_running_;
  }
  refresh();
  const auto is_too_large = [this] { return used_ - used_before_ > cap_.bytes / kRunShare; };
  if (is_too_large()) {
    release_and_measure();
  }
  if (is_too_large()) {
    stop(Stop::RunTooLarge);
  } else if (is_over_cap() && has_outgrown_room(0)) {
    stop(Stop::OwnerOverdrawn);
  }
  return stop_ != Stop::None;
}

bool MemoryWatch::may_keep_while_tight() {
  if (!is_running_ && errands_ == 0) {
    return true;
  }
  if (stop_ == Stop::None) {
    refresh();
    const auto is_refused = [this](Debtor owner, const Growth& seen) {
      return !debts_.may_keep(owner, seen);
    };
    if (is_confirmed(0, is_refused)) {
      stop(Stop::OwnerOverdrawn);
    }
  }
  return stop_ == Stop::None;
}

// A fork is a commit point, so a run that must be stopped may not fork either.
bool MemoryWatch::admits_fork() {
  if (!is_running_) {
    return true;
  }
  refresh();
  const auto is_overdrawn = [this](Debtor owner, const Growth& seen) {
    return debts_.is_overdrawn(owner, std::max<std::int64_t>(seen.bytes, 0));
  };
  if (is_over_cap() && is_confirmed(0, is_overdrawn)) {
    report("refusing a fork", shares_.payer().id);
    return false;
  }
  return stop_ == Stop::None;
}

void MemoryWatch::end_run(bool was_aborted) {
  if (std::exchange(is_running_, false) && (is_tight_ || was_aborted)) {
    end_work(was_aborted);
  }
}

void MemoryWatch::end_work(bool was_aborted) {
  const RefusalScope scope(Refusable::Nothing);
  const std::int64_t live = allocation_meter.live - live_before_;
  const Debtor owner = shares_.payer();
  measure();
  const std::int64_t unexplained = used_ - used_before_ - live;
  if ((unexplained > cap_.bytes / kWorthReleasing && (is_over_cap() || was_aborted)) ||
      (was_aborted && !has_released_lately())) {
    release_and_measure();
  }
  // An aborted run has freed what it could, though the process may still hold some of that.
  const std::int64_t resident = was_aborted ? 0 : used_ - used_before_;
  debts_.charge(owner.id, resident > 0 ? std::max(live, resident) : live);

  if (is_over_cap() && clock_.coarse() >= next_warning_) {
    constexpr Microseconds kTimeBetweenWarnings = 600 * kMicrosecondsPerSecond;
    next_warning_ = clock_.coarse() + kTimeBetweenWarnings;
    log_.warning("MEMORY: " + in_mebibytes(used_) + " in use, over the cap of " +
                 in_mebibytes(cap_.bytes) + " (limits.memory_mib)");
  }
  if (was_aborted && stop_ != Stop::None) {
    report("stopping a task", stopped_owner_);
  }
}

std::string MemoryWatch::reason_for_stop() const {
  const std::string cap = "the server's cap of " + in_mebibytes(cap_.bytes);
  switch (stop_) {
    case Stop::RunTooLarge:
      return to_literal(stopped_owner_) + " added a quarter of " + cap + " without waiting";
    case Stop::OwnerOverdrawn:
      return to_literal(stopped_owner_) + " may take no more beyond " + cap;
    default:
      return "";
  }
}

void MemoryWatch::report(const char* action, ObjId owner) {
  const RefusalScope scope(Refusable::Nothing);
  Reports& reports = reports_[owner];
  if (clock_.coarse() < reports.next) {
    ++reports.left_out;
    return;
  }
  std::string line = "MEMORY: " + std::string(action) + " of " + to_literal(owner) + ", which " +
                     (stop_ == Stop::RunTooLarge ? "added a quarter of the cap without waiting"
                                                 : "may take no more") +
                     "; " + in_mebibytes(used_) + " in use, and the cap is " +
                     in_mebibytes(cap_.bytes) + " (limits.memory_mib)";
  if (reports.left_out > 0) {
    line += "; " + std::to_string(reports.left_out) + " more like this were not logged";
  }
  reports = {.next = clock_.coarse() + kTimeBetweenLines};
  log_.warning(line);
}

ObjId MemoryWatch::begin_errand(ObjId owner) {
  const ObjId outer_owner = std::exchange(errand_owner_, owner);
  if (++errands_ == 1 && !is_running_) {
    begin_work(owner, true);
  }
  live_before_errand_ = allocation_meter.live;
  return outer_owner;
}

// What is done for wizards, such as compiling their verbs, does not add up without end.
bool MemoryWatch::errand_may_keep() {
  return debtor(errand_owner_).is_wizard || may_keep();
}

void MemoryWatch::end_errand(ObjId outer_owner) {
  // A wizard's verb is not compiled at the cost of whoever happens to call it first.
  if (debtor(std::exchange(errand_owner_, outer_owner)).is_wizard && is_running_) {
    live_before_ += allocation_meter.live - live_before_errand_;
  }
  if (--errands_ == 0 && !is_running_ && is_tight_) {
    end_work(stop_ != Stop::None);
  }
}

std::function<bool()> MemoryWatch::fullness_gauge() const {
  return [measure = cap_.measure, most = cap_.bytes + debts_.greatest_excess_for_jobs()] {
    return measure() > most;
  };
}

}  // namespace mood
