// What each run may spend, and what it did spend.
//
// This folder keeps the scheduler's books. A *run* is one stretch of a task's MOO code, from when
// it begins or wakes until it ends or waits. Before a run, RunCosts gives it a *budget* of ticks
// and seconds; afterwards it adds what was used to the totals and to the history that
// finished_tasks() shows (run_history.h), and charges the ticks to the task's scope. Admission
// checks the limits on how many tasks there may be, MemoryWatch blames runs for the growth of the
// process and DiskWatch for that of the world's file, and task_descriptions.h words a task's state
// for people. suspects.h counts the server's deaths against tasks. Nothing here runs, wakes or ends
// a task.
#pragma once

#include "vm/interpreter/interpreter.h"
#include "vm/tasks/accounting/run_history.h"
#include "vm/tasks/state/task.h"

namespace mood {

class Scopes;
class TaskSettings;

class RunCosts {
 public:
  RunCosts(const TaskSettings& settings, Scopes& scopes, Microseconds now);

  const RunHistory& history() const { return history_; }
  TaskTotals& totals() { return totals_; }
  const TaskTotals& totals() const { return totals_; }
  // Takes up a change to `finished_tasks_limit`.
  void refresh_history_limit();

  // For the first run of a task that was not forked.
  Budget foreground_budget() const;
  // For any other run. It has fewer ticks than usual if the task's scope has fewer left.
  Budget background_budget(const Task& task) const;

  // Records how long after it was due the task is getting its turn.
  void note_delay(const Task& task, Microseconds now);
  void begin(const Task& task, bool foreground) { history_.begin(*task.fiber, foreground); }
  // Accounts for a run that has ended, and took this time. The record is good until the next
  // begin().
  const RunRecord& finish(const Task& task, Microseconds time, const RunResult& result);

 private:
  const TaskSettings& settings_;
  Scopes& scopes_;
  // When the scheduler started. A task that fell due while the server was down counts as late only
  // from this moment.
  Microseconds started_;
  RunHistory history_;
  TaskTotals totals_;
};

}  // namespace mood
