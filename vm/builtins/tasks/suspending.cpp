// The builtins that stop a task and let it go on: suspending, killing, committing and rolling back.
#include <optional>

#include "vm/builtins/tasks/families.h"
#include "vm/builtins/tasks/local_storage.h"
#include "vm/builtins/tasks/refusals.h"
#include "vm/builtins/tasks/task_access.h"
#include "vm/runtime/builtin_table.h"
#include "vm/tasks/running/endings.h"
#include "vm/tasks/running/pauses.h"
#include "vm/tasks/running/turns.h"
#include "vm/tasks/state/settings.h"
#include "vm/tasks/state/task_table.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {
namespace {

// By default, yin() ("yield if needed") suspends when fewer ticks or seconds than these are left.
constexpr Int kYinTicks = 2000;
constexpr Int kYinSeconds = 2;
// By default, suspend_if_needed() suspends when fewer ticks than this are left.
constexpr Int kNeededTicks = 4000;

Result task_id(TaskControls& use, Call& /*call*/) {
  return use.tasks.running->id;
}

Result suspend(TaskControls& use, Call& call, std::optional<Number> seconds) {
  if (!seconds) {
    return use.pauses.pause(call, {});
  }
  if (seconds->real() < 0) {
    return Error::InvArg;
  }
  return use.pauses.pause(call, {.seconds = seconds->real()});
}

Result yin(TaskControls& use, Call& call, std::optional<Number> delay, std::optional<Int> ticks,
           std::optional<Int> seconds) {
  const Int min_ticks = ticks.value_or(kYinTicks);
  const Int min_seconds = seconds.value_or(kYinSeconds);
  if (delay && (delay->real() < 0 || min_ticks <= 0 || min_seconds <= 0 ||
                min_ticks >= use.settings.get(Setting::ForegroundTicks) ||
                min_seconds >= use.settings.get(Setting::ForegroundSeconds))) {
    return Error::InvArg;
  }
  if (call.ticks_left() >= min_ticks && call.time_left() / kMicrosecondsPerSecond >= min_seconds) {
    return {};
  }
  return use.pauses.pause(call, {.seconds = delay ? delay->real() : 0});
}

Result resume(TaskControls& use, Call& call, Int id, const Value* value) {
  Task* task = use.tasks.find(id);
  if (task == nullptr ||
      (task->state != TaskState::Suspended && task->state != TaskState::Resumed)) {
    return Error::InvArg;
  }
  if (!call.controls(task->account)) {
    return Error::Perm;
  }
  Outcome outcome = value != nullptr ? *value : Value();
  if (value != nullptr && value->is(Type::Err)) {
    outcome = Raised(value->as_error());
  }
  use.waits.wake(*task, std::move(outcome), TaskState::Resumed);
  return {};
}

Result kill_task(TaskControls& use, Call& call, Int id) {
  Task* task = use.tasks.find(id);
  if (task == use.tasks.running) {
    return Result::aborted(AbortReason::Killed);
  }
  if (task == nullptr) {
    // The id may be that of a stored task that could not be restored, which a wizard may discard.
    return call.is_wizard() && use.endings.kill_unreadable(id) ? Result() : Error::InvArg;
  }
  if (!may_kill(call, *task)) {
    return Error::Perm;
  }
  use.endings.end(*task, Ending::Killed);
  return {};
}

// Every pause is a commit point, so this is a pause of no length. Naming the account exempts it
// from the limit on queued tasks.
Result commit(TaskControls& use, Call& call, const Value* value) {
  return use.pauses.pause(call, {.state = TaskState::Woken,
                                 .seconds = 0,
                                 .wake = value != nullptr ? *value : Value(),
                                 .account = call.programmer()});
}

Result rollback(TaskControls& use, Call& /*call*/, std::optional<bool> keeps_output) {
  return use.turns.roll_back(keeps_output.value_or(false));
}

Result suspend_if_needed(TaskControls& use, Call& call, std::optional<Int> ticks) {
  if (ticks && *ticks < 0) {
    return refuse_negative(call, 1, "number of ticks");
  }
  if (call.ticks_left() >= ticks.value_or(kNeededTicks)) {
    return false;
  }
  return use.pauses.pause(
      call, {.state = TaskState::Woken, .seconds = 0, .wake = Value(true), .explains_limit = true});
}

}  // namespace

void add_suspending_builtins(BuiltinTable& table, TaskControls controls) {
  TaskControls& use = table.own<TaskControls>(controls);
  table.begin_family("Tasks");
  table.add<task_id>(use, "task_id()", "Gives the running task's id.");
  table.add<suspend>(use, "suspend([seconds])",
                     "Waits for that long, or until resume(), whose value it returns.");
  table.add<yin>(use, "yin([delay [, min_ticks [, min_seconds]]])",
                 "Suspends if fewer than 2,000 ticks or 2 seconds are left.");
  table.add<resume>(use, "resume(id [, value])", "Ends another task's suspend().");
  table.add<kill_task>(use, "kill_task(id)", "Ends a task at once, running no finally block.")
      .frees_memory();
  add_local_storage_builtins(table, use.tasks);

  table.begin_family("Transactions");
  table
      .add<commit>(use, "commit([value])",
                   "Commits, yields, and returns the value with fresh ticks and seconds.")
      .wizard_only_and_says_so();
  table
      .add<rollback>(use, "rollback([keep_output])",
                     "Undoes all since the last commit point, and ends the task.")
      .wizard_only_and_says_so();
  table.add<suspend_if_needed>(use, "suspend_if_needed([ticks])",
                               "Commits, yields and returns true if under 4,000 ticks are left.");
}

}  // namespace mood
