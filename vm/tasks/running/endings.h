// Ends and cancels tasks, with all that follows for their joiners, parents and scopes.
#pragma once

#include <functional>

#include "vm/tasks/waiting/answers.h"

namespace mood {

class Channels;
class KeptOutcomes;
class Scopes;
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

  explicit TaskEndings(Needs needs) : use_(needs) {}

  // Removes a task that is not running, and tells all who wait for it.
  void end(Task& task, Ending ending, Value value = {}, Value traceback = {});
  // False if no stored task that could not be restored has this id.
  bool kill_unreadable(Int id);

  // Raises E_INTRPT at the task's present or next wait. A task that has not begun just ends, so
  // `task` may be gone afterwards.
  void cancel(Task& task);
  void cancel_children(Int scope);

  // Closes the scopes that the task opened at this depth of its stack or deeper.
  void close_scopes(Task& task, std::size_t frame_depth);
  // The scope's timeout has passed.
  void expire_scope(Int id);
  // For a world from which a stored task has been removed by hand.
  void close_ownerless_scopes();

 private:
  void close_scope(Int id);
  void close_scopes_left_by(const std::function<bool(TaskId)>& is_gone);
  void announce(Task& task, const TaskOutcome& outcome, Value traceback);

  Needs use_;
  Answers answers_;
};

}  // namespace mood
