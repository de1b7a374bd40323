#include "vm/tasks/running/turns.h"

#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/value/allocation.h"
#include "db/value/list.h"
#include "vm/tasks/accounting/disk_watch.h"
#include "vm/tasks/accounting/memory_watch.h"
#include "vm/tasks/accounting/run_costs.h"
#include "vm/tasks/accounting/suspects.h"
#include "vm/tasks/running/endings.h"
#include "vm/tasks/running/pauses.h"
#include "vm/tasks/state/activity.h"
#include "vm/tasks/state/settings.h"
#include "vm/tasks/state/task_table.h"
#include "vm/tasks/state/timeline.h"
#include "vm/tasks/state/transaction.h"

namespace mood {

namespace {

// A task that waits longer than this gives back the stack space that it is not using.
constexpr Microseconds kLongWait = kMicrosecondsPerSecond;
// A run that allocates less than this adds no more to a group than its count of rows suggests.
constexpr Int kNotableBytes = 4096;
constexpr std::size_t kErrorParts = 3;  // Its code, message and value.

Ending ending_of(const Task& task, const RunResult& result) {
  if (result.kind == RunResult::Kind::Returned) {
    return Ending::Returned;
  }
  if (result.kind == RunResult::Kind::Uncaught) {
    const Value& code = result.value.as_list()[0];
    const bool interrupted = code.is(Type::Err) && code.as_error() == Error::Intrpt;
    return task.cancelled && interrupted ? Ending::Cancelled : Ending::Error;
  }
  switch (result.reason) {
    case AbortReason::Ticks:
      return Ending::Ticks;
    case AbortReason::Seconds:
      return Ending::Seconds;
    case AbortReason::Rollback:
      return Ending::Rollback;
    case AbortReason::Memory:
      return Ending::Memory;
    case AbortReason::Disk:
      return Ending::Disk;
    default:
      return Ending::Killed;
  }
}

bool is_failure(Ending ending) {
  return ending == Ending::Error || ending == Ending::Ticks || ending == Ending::Seconds ||
         ending == Ending::Memory || ending == Ending::Disk;
}

// The result for a task that is found to have added too much only after its end. Its frames are
// gone, so there is no stack to show.
RunResult aborted_at_end(AbortReason reason) {
  const Value lines = Value::list_of({abort_message(reason), "(End of traceback)"});
  return {.kind = RunResult::Kind::Aborted,
          .reason = reason,
          .value = Value::list_of({resource_of(reason), Value::list_of(), lines}),
          .needs_rollback = true};
}

}  // namespace

Turn TaskTurns::start(TaskId id, std::unique_ptr<Fiber> fiber, TaskOptions& options,
                      Microseconds now) {
  // The commit below would otherwise store half of the running task's transaction.
  MOOD_ALWAYS_ASSERT(use_.tasks.running == nullptr);
  use_.transaction.commit();  // What was done before is not this task's to roll back.
  use_.costs.refresh_history_limit();
  auto born = std::make_unique<Task>();
  born->id = id;
  born->kind = options.kind;
  born->account = fiber->root().programmer;
  born->fiber = std::move(fiber);
  if (options.on_end || !options.local.is(Type::None)) {
    born->extended().local = std::move(options.local);
    born->extras->on_end = std::move(options.on_end);
  }
  Task& task = use_.tasks.insert(std::move(born));
  use_.activity.note_birth(id);
  const Budget budget = use_.costs.foreground_budget();
  enter(task, budget, now, true);
  return leave(task, use_.interpreter.run(*task.fiber, budget));
}

Turn TaskTurns::resume(Task& task, Microseconds now) {
  MOOD_ALWAYS_ASSERT(use_.tasks.running == nullptr && task.is_queued());
  use_.costs.note_delay(task, now);
  use_.pauses.dequeue(task);
  const Budget budget = use_.costs.background_budget(task);
  if (task.body) {
    task.fiber = use_.interpreter.start(std::move(task.body));
    enter(task, budget, now, false);
    return leave(task, use_.interpreter.run(*task.fiber, budget));
  }
  Outcome answer = use_.pauses.take_answer(task);
  enter(task, budget, now, false);
  return leave(task, use_.interpreter.resume(*task.fiber, std::move(answer), budget));
}

Result TaskTurns::roll_back(bool keeps_output) {
  keeps_output_ = keeps_output;
  return Result::aborted(AbortReason::Rollback);
}

void TaskTurns::enter(Task& task, Budget budget, Microseconds now, bool foreground) {
  // Otherwise a rollback of this run would undo what others did before it.
  MOOD_ASSERT(!use_.transaction.has_changed_world());
  task.state = TaskState::Running;
  player_ = task.fiber->root().player;
  use_.activity.begin_run(task);
  use_.memory.begin_run(task);
  use_.disk.begin_run(task, now);
  allocated_before_run_ = allocation_meter.allocated;
  use_.tasks.running = &task;
  use_.tasks.run_began = now;
  use_.tasks.run_ticks = budget.ticks;
  use_.costs.begin(task, foreground);
  use_.transaction.set_undoable(true);
}

Turn TaskTurns::leave(Task& task, RunResult result) {
  use_.transaction.set_undoable(false);
  use_.tasks.running = nullptr;
  if (const Int made = allocation_meter.allocated - allocated_before_run_; made >= kNotableBytes) {
    use_.transaction.changes().fresh_bytes += static_cast<std::size_t>(made);
  }
  Turn turn{.player = player_, .ended = use_.timeline.now()};
  const Microseconds time = without_pauses(turn.ended - use_.tasks.run_began,
                                           [this] { return use_.interpreter.time_used(); });
  const RunRecord& record = use_.costs.finish(task, time, result);

  if (record.suspended) {
    keep_waiting(task, result.ticks_used, record, turn.ended);
    turn.result.id = task.id;
    turn.fiber = task.fiber.get();
  } else {
    refuse_growth(task, result);
    turn.result = conclude(task, result);
    use_.memory.end_run(turn.result.ending == Ending::Memory);
    if (is_failure(*turn.result.ending)) {
      turn.failure = std::move(result.value);
    }
  }
  use_.disk.end_run();
  if (use_.settings.is_lag(record.time)) {
    turn.lag = &record;
  }
  use_.suspects.note_run(static_cast<TaskId>(turn.result.id), turn.ended);
  use_.activity.end_run();
  return turn;
}

void TaskTurns::keep_waiting(Task& task, Int ticks, const RunRecord& record, Microseconds now) {
  MOOD_ASSERT(task.is_queued() && task.state != TaskState::Running);
  // A wait on a channel or the like may be over at once, however distant its timeout. So such a
  // wait shrinks the fiber only if it is the task's first.
  const bool first_wait = task.extras->ticks == 0;
  if (task.due() > now + kLongWait && (first_wait || !task.extras->wait)) {
    task.fiber->shrink();
  }
  task.extras->ticks += ticks;
  task.extras->time += record.time;
  use_.transaction.commit();
  use_.memory.end_run(false);
}

// Turns the result of a task that has ended into an abort, if it may not keep what it has added.
void TaskTurns::refuse_growth(const Task& task, RunResult& result) {
  const bool rolls_back =
      result.kind == RunResult::Kind::Aborted && result.reason == AbortReason::Rollback;
  if (result.needs_rollback || rolls_back) {
    return;
  }
  const bool has_changed_world = use_.transaction.has_changed_world();
  const bool keeps_outcome = task.named || task.scope() != 0;
  if (has_changed_world && use_.memory.is_exceeded()) {
    result = aborted_at_end(AbortReason::Memory);
  } else if ((has_changed_world || keeps_outcome || use_.transaction.has_changed_tasks()) &&
             !use_.disk.admits(0)) {
    result = aborted_at_end(AbortReason::Disk);
  }
}

TaskResult TaskTurns::conclude(Task& task, RunResult& result) {
  const Ending ending = ending_of(task, result);
  if (ending == Ending::Rollback) {
    use_.transaction.rollback(keeps_output_);
  } else if (result.needs_rollback || (is_failure(ending) && use_.settings.rolls_back_on_abort())) {
    use_.transaction.rollback(false);
  }
  TaskResult ended{.id = task.id, .ending = ending};
  if (ending == Ending::Returned) {
    ended.value = std::move(result.value);
  } else if (ending == Ending::Error) {
    ended.value = list_copying(result.value.as_list().items().first(kErrorParts));
  }
  if (is_failure(ending)) {
    ended.traceback = result.value.as_list().items().back();
  }
  if (task.extras) {
    ended.local = std::move(task.extras->local);
  }
  use_.interpreter.retire(std::move(task.fiber));
  use_.endings.end(task, ending, ended.value, ended.traceback);
  use_.transaction.commit();
  return ended;
}

}  // namespace mood
