// Starts and resumes tasks, and reports those that fail or lag.
//
// This folder moves tasks through their lives. A *turn* is one run of one task, with the commit or
// rollback that ends it (turns.h), or else the handling of one typed line. A task is born here or
// in forks.h, begins and ends each wait in pauses.h, and goes for good in endings.h. The Supervisor
// stands above the turns: when one ends in an error it writes the log, runs #0's handler as another
// task, and shows the player a traceback. A run *lags* if it takes `task_lag_threshold` seconds.
// TimeSharing decides who goes next in a *slice*, which is about a millisecond of turns and
// *chores* (chores.h). A *job* is blocking work that a task has handed to another thread (jobs.h).
// holds.h keeps stored tasks from running, and owner_kills.h ends a great many a few at a time.
#pragma once

#include <memory>
#include <string_view>

#include "vm/tasks/running/turns.h"

namespace mood {

class RationedLog;
class TaskIds;
class Timeline;

class Supervisor {
 public:
  struct Needs {
    World& world;
    Interpreter& interpreter;
    TaskIds& ids;
    TaskTurns& turns;
    Transaction& transaction;
    RationedLog& log;
    const Timeline& timeline;
    ActivityRecorder& activity;
  };

  explicit Supervisor(Needs needs) : use_(needs) {}

  // Each makes a task, and runs it on the foreground budget until it ends or first waits.
  TaskResult start(std::unique_ptr<Fiber> fiber, TaskOptions options);
  TaskResult start_verb(const Value& target, std::string_view verb, Value args, ObjId player,
                        Value argstr, TaskOptions options);
  // Runs a queued task that is due. Returns the moment when the run, and any handler, was done.
  Microseconds resume(Task& task, Microseconds now);

 private:
  void report(const Turn& turn, const TaskOptions& options);
  void report_lag(const Turn& turn, const TaskOptions& options);
  void report_failure(const Turn& turn, const TaskOptions& options);

  Needs use_;
  Microseconds next_memory_line_ = 0;
};

}  // namespace mood
