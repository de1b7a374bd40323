// Gives one task one turn: runs it until it ends or waits, then commits or rolls back.
#pragma once

#include <memory>

#include "vm/interpreter/interpreter.h"
#include "vm/tasks/state/task.h"
#include "vm/tasks/state/task_options.h"

namespace mood {

class ActivityRecorder;
class DiskWatch;
class MemoryWatch;
class Pauses;
class RunCosts;
class Suspects;
class TaskEndings;
class TaskSettings;
class TaskTable;
class Timeline;
class Transaction;
struct RunRecord;

// How a turn went.
struct Turn {
  bool failed() const { return failure.is(Type::List); }

  TaskResult result;
  ObjId player = kNothing;
  Microseconds ended = 0;  // The moment when the run ended.
  // After an error or an exhausted limit, the arguments for #0's handler. The last two of them are
  // the stack and the lines of the traceback.
  Value failure;
  // These two pointers are good only until the next turn.
  const RunRecord* lag = nullptr;  // Set if the run took long enough to be reported.
  const Fiber* fiber = nullptr;    // Set if the task now waits.
};

class TaskTurns {
 public:
  struct Needs {
    Interpreter& interpreter;
    TaskTable& tasks;
    Transaction& transaction;
    Pauses& pauses;
    TaskEndings& endings;
    RunCosts& costs;
    MemoryWatch& memory;
    DiskWatch& disk;
    const TaskSettings& settings;
    ActivityRecorder& activity;
    Suspects& suspects;
    const Timeline& timeline;
  };

  explicit TaskTurns(Needs needs) : use_(needs) {}

  // Makes a task of the fiber, and gives it its first turn, on the foreground budget.
  Turn start(TaskId id, std::unique_ptr<Fiber> fiber, TaskOptions& options, Microseconds now);
  // Gives a turn to a queued task that is due.
  Turn resume(Task& task, Microseconds now);
  // Gives the Result for the rollback() builtin to return, which aborts the running task.
  Result roll_back(bool keeps_output);

 private:
  [[gnu::always_inline]] inline void enter(Task& task, Budget budget, Microseconds now,
                                           bool foreground);
  Turn leave(Task& task, RunResult result);
  void keep_waiting(Task& task, Int ticks, const RunRecord& record, Microseconds now);
  void refuse_growth(const Task& task, RunResult& result);
  TaskResult conclude(Task& task, RunResult& result);

  Needs use_;
  // The player of the run in progress. It is kept here because the frames may be gone when the run
  // ends.
  ObjId player_ = kNothing;
  Int allocated_before_run_ = 0;
  bool keeps_output_ = false;  // The argument of the latest rollback().
};

}  // namespace mood
