#include "vm/tasks/accounting/disk_watch.h"

#include <algorithm>
#include <utility>

#include "db/diagnostics/log.h"
#include "db/journal/journal.h"
#include "db/value/print.h"
#include "db/world/world.h"
#include "vm/tasks/state/task.h"

namespace mood {

namespace {

constexpr Int kBytesOfRow = 64;
constexpr Int kBytesOfTask = 320;
// An owner's allowance is the margin divided by this. Debts go once there is room for two
// allowances.
constexpr Int kAllowancesInMargin = 8;
// A run seems to add this much merely by having a result, or by compiling a verb.
constexpr Int kIncidentalBytes = 256;
// A wizard must be able to log in while the disk is short. So a wizard's verb may add this much
// when it runs for a connection that has not logged in yet.
constexpr Int kBytesOfLogin = 16'384;

// Something else may be filling the disk, so it is measured even if the world has added little.
constexpr Microseconds kTimeBetweenMeasures = 50'000;
constexpr Int kAmpleRoom = Int{1} << 30;
constexpr Microseconds kTimeWithAmpleRoom = 2 * kMicrosecondsPerSecond;
constexpr Microseconds kTimeBetweenReports = 10 * kMicrosecondsPerSecond;

}  // namespace

void DiskWatch::set_gauge(DiskGauge gauge) {
  gauge_ = std::move(gauge);
  next_measure_ = 0;
}

void DiskWatch::tell_gauge() {
  if (added_ != 0 && gauge_.note_added) {
    gauge_.note_added(std::exchange(added_, 0));
  }
}

void DiskWatch::measure() {
  tell_gauge();
  room_ = gauge_.measure ? gauge_.measure() : DiskRoom();
  next_measure_ = now_ + (room_.bytes > kAmpleRoom ? kTimeWithAmpleRoom : kTimeBetweenMeasures);
  if (room_.bytes > 2 * room_.margin / kAllowancesInMargin) {
    debts_.clear();
    total_debt_ = 0;
  }
}

Int DiskWatch::room() {
  measure();
  return std::max<Int>(room_.bytes, 0);
}

void DiskWatch::begin_run(const Task& task, Microseconds now) {
  task_ = &task;
  programmer_ = task.fiber->root().programmer;
  player_ = task.fiber->root().player;
  // A long line, or the answer that a task wakes to, is made just before the run that may store it.
  if (!std::exchange(has_run_, true) || content_added() < kIncidentalBytes) {
    content_before_ = live_content;
  }
  now_ = now;
}

void DiskWatch::look_at_frames() {
  if (content_added() <= room_.bytes || !world_.is_wizard(programmer_) || !task_->fiber) {
    return;
  }
  for (const Frame& frame : task_->fiber->frames()) {
    if (!world_.is_wizard(frame.programmer)) {
      programmer_ = frame.programmer;
      return;
    }
  }
}

// Connections that have not logged in count as one owner, since anyone can open more.
ObjId DiskWatch::owner() const {
  return std::max(world_.is_wizard(programmer_) ? player_ : programmer_, kNothing);
}

void DiskWatch::count(Int bytes) {
  room_.bytes -= bytes;
  added_ += bytes;
  content_before_ = live_content;
}

bool DiskWatch::admits(Int new_tasks) {
  const Int most = content_added() + (new_tasks * kBytesOfTask) +
                   (static_cast<Int>(world_.journal().most_rows_added()) * kBytesOfRow);
  if (most > 0 && now_ >= next_measure_) [[unlikely]] {
    measure();
  }
  if (most > room_.bytes) [[unlikely]] {
    return admits_without_room(new_tasks);
  }
  count(most);
  return true;
}

bool DiskWatch::allows(Int bytes, bool adds_rows) {
  const Int beyond = std::min(bytes, bytes - room_.bytes);
  const bool is_login = player_ < kNothing && world_.is_wizard(programmer_);
  if (beyond <= 0 || world_.is_wizard(owner()) ||
      (is_login && !adds_rows && bytes <= kBytesOfLogin)) {
    return true;
  }
  // An owner who has been stopped still needs to run the commands that clean up.
  const Int leeway = !adds_rows && bytes <= kIncidentalBytes ? 2 : 1;
  return debts_[owner()] + beyond <= leeway * room_.margin / kAllowancesInMargin &&
         total_debt_ + beyond <= leeway * room_.margin;
}

// A negative charge repays the owner's debt, but earns no credit.
void DiskWatch::charge(Int bytes) {
  if (!world_.is_wizard(owner())) {
    Int& debt = debts_[owner()];
    const Int change = std::max(bytes, -debt);
    debt += change;
    total_debt_ += change;
  }
}

// What the commit will free does not count against the run. It is given back when it is freed, as
// a fall in content at the next commit point or at the run's end.
bool DiskWatch::admits_without_room(Int new_tasks) {
  const Journal::Growth change = world_.journal().growth();
  const Int gross = content_added() + (new_tasks * kBytesOfTask) + (change.rows * kBytesOfRow);
  const Int net = gross - change.freed_content;
  const bool adds_rows = change.rows + new_tasks > 0;
  look_at_frames();
  if (!allows(net, adds_rows)) {
    measure();
  }
  if (!allows(net, adds_rows)) {
    report();
    return false;
  }
  charge(gross > 0 ? std::clamp<Int>(gross - room_.bytes, 0, gross) : gross);
  count(gross);
  return true;
}

void DiskWatch::end_run() {
  const Int freed = std::max<Int>(-content_added(), 0);
  if (total_debt_ > 0) {
    charge(-freed);
  }
  count(-freed);
  tell_gauge();
}

void DiskWatch::report() {
  if (now_ >= next_report_) {
    next_report_ = now_ + kTimeBetweenReports;
    log_.warning("DISK: refusing to store more for " + to_literal(owner()) + ", because " +
                 (room_.is_of_disk ? "the world's disk is nearly full"
                                   : "the world has reached its limit (limits.world_mib)") +
                 "; wizards may still add to it, and anyone may clean up");
  }
}

}  // namespace mood
