#include "vm/tasks/running/time_sharing.h"

#include <algorithm>
#include <utility>

#include "vm/tasks/queue/input_queue.h"
#include "vm/tasks/queue/run_queue.h"
#include "vm/tasks/running/chores.h"
#include "vm/tasks/running/jobs.h"
#include "vm/tasks/running/supervisor.h"
#include "vm/tasks/state/timeline.h"
#include "vm/tasks/state/transaction.h"

namespace mood {
namespace {

constexpr Microseconds kSlice = 1000;
// Input goes before tasks until it is this far ahead of them.
constexpr Microseconds kInputAllowance = kSlice / 2;

}  // namespace

// Chores come before turns, so that a task finds the chores left by the task before it done. But
// every slice offers at least one turn, since recycling one waif or anonymous object can make work
// for the next without end.
void TimeSharing::run_slice() {
  slice_left_ = kSlice;
  stopped_ = false;
  now_ = use_.timeline.now();
  if (use_.jobs.has_results()) {
    use_.jobs.deliver_results([this](Task& task) {
      use_.transaction.commit();
      use_.supervisor.resume(task, use_.timeline.now());
    });
    now_ = use_.timeline.now();
  }
  worked_before_slice_ = use_.timeline.worked();
  bool has_had_turn = false;
  while (!stopped_ && (slice_left_ > 0 || !has_had_turn)) {
    if (slice_left_ > 0 && use_.chores.next_due() <= now_) {
      use_.chores.do_next(now_);
      use_.transaction.commit();
      spend_until(use_.timeline.now());
    } else if (take_turn()) {
      has_had_turn = true;
    } else {
      return;
    }
  }
}

void TimeSharing::serve_light_input() {
  slice_left_ = kLongestLightTurn;
  stopped_ = false;
  now_ = use_.timeline.now();
  worked_before_slice_ = use_.timeline.worked();
  while (!stopped_ && slice_left_ > 0 && !use_.inputs.empty() && use_.inputs.is_next_light()) {
    serve_input();
  }
}

// Charges the slice for the time up to `now`, and returns that time less any pause of the machine.
// On a virtual clock nothing takes any time, so each turn or chore counts as a microsecond at
// least, and the slice still ends.
Microseconds TimeSharing::spend_until(Microseconds now) {
  const Microseconds span = std::max<Microseconds>(now - now_, 1);
  now_ = now;
  slice_left_ -= span;
  // A long turn is its slice's last, so nearly all the slice's work is that turn's.
  return without_pauses(span, [this] { return use_.timeline.worked() - worked_before_slice_; });
}

// The task that goes next, or null if input goes first or no task is due. A task never overtakes
// input that was there first, so a task that calls force_input() and then suspend(0) finds the line
// handled.
Task* TimeSharing::pick_task() {
  if (use_.inputs.empty()) {
    return use_.queue.begin_turn(now_);
  }
  if (input_lead_ < kInputAllowance) {
    return nullptr;
  }
  return use_.queue.begin_turn(std::min(now_, use_.inputs.next_ready_since() - 1));
}

bool TimeSharing::take_turn() {
  const bool has_input = !use_.inputs.empty();
  Task* task = pick_task();
  if (task != nullptr) {
    const Microseconds cost = spend_until(use_.supervisor.resume(*task, now_));
    use_.queue.finish_turn(cost);
    input_lead_ = std::max<Microseconds>(input_lead_ - cost, 0);
  } else if (has_input) {
    serve_input();
  } else {
    use_.queue.forgive();
    input_lead_ = 0;
  }
  return task != nullptr || has_input;
}

void TimeSharing::serve_input() {
  use_.inputs.serve_next();
  use_.transaction.commit();
  const Microseconds cost = spend_until(use_.timeline.now());
  use_.inputs.finish_turn(cost, now_);
  input_lead_ = std::min(input_lead_ + cost, kSlice);
}

std::optional<Microseconds> TimeSharing::next_due() const {
  if (!use_.inputs.empty() || use_.jobs.has_results()) {
    return 0;
  }
  const Microseconds earliest = std::min(use_.queue.earliest(), use_.chores.next_due());
  if (earliest == kNever) {
    return std::nullopt;
  }
  const Microseconds now = use_.timeline.now();
  return earliest <= now ? 0 : earliest - now;
}

}  // namespace mood
