// Ends and cancels tasks, with all that follows for their parents, their scopes and the tasks that
// wait for them.
#pragma once

#include "vm/tasks/waiting/answers.h"

namespace mood {

class Channels;
class KeptOutcomes;
class Scopes;
class TaskSettings;
class TaskTable;
class Transaction;
class Waits;

class TaskEndings {
 public:
  struct Needs {
    TaskTable& tasks;
    Waits& waits;
    Transaction& transaction;
    KeptOutcomes& kept;
    Channels& channels;
    Scopes& scopes;
    TaskTotals& totals;
  };

  explicit TaskEndings(Needs needs);

  // Removes a task that is not running, and tells all who wait for it.
  void end(Task& task, Ending ending, Value value = {}, Value traceback = {});
  // Kills a stored task that could not be restored. Returns false if no such task has this id.
  bool kill_unreadable(Int id);

  // Raises E_INTRPT at the task's present or next wait in code that `by` may stop. A task that has
  // not begun just ends, so `task` may be gone afterwards.
  void cancel(Task& task, ObjId by);
  void cancel_children(Int scope, ObjId by);

  // Closes the scopes that the task opened at this depth of its stack or deeper.
  void close_scopes(Task& task, std::size_t frame_depth);
  // Cancels the children of a scope whose timeout has passed.
  void expire_scope(Int id);
  // Closes the scopes whose owning task does not exist, as when a stored task has been removed from
  // the world by hand.
  void close_ownerless_scopes();

 private:
  void close_scope(Int id);
  void answer_joiners(const TaskOutcome& outcome);
  void announce(Task& task, const TaskOutcome& outcome, Value traceback);

  Needs use_;
  const TaskSettings& settings_;
  Answers answers_;
};

}  // namespace mood
