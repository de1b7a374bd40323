// Holds back the stored tasks and the hooks that might kill the server again, and releases them.
//
// A *held* task is queued like any other, and can be woken, cancelled or killed, but gets no turn.
// Tasks become held only when a world starts.
#pragma once

#include <functional>
#include <optional>
#include <set>

#include "vm/tasks/state/activity.h"

namespace mood {

class Log;
class RunQueue;
class Scopes;
class Suspects;
class TaskEndings;
class TaskTable;

class Holds {
 public:
  struct Needs {
    TaskTable& tasks;
    RunQueue& queue;
    Scopes& scopes;
    TaskEndings& endings;
    Suspects& suspects;
    ActivityRecorder& activity;
    Log& log;
  };

  explicit Holds(Needs needs) : use_(needs) {}

  // See the functions of Scheduler that have the same names.
  void hold_suspects(const Value& counts, const Activity* death);
  void hold_all_tasks();
  std::optional<HoldReason> why_held(Int id) const;
  bool release(Int id);
  std::size_t release_tasks_of(std::optional<ObjId> owner);
  void run_hook(Suspect hook, const std::function<void()>& start);

  // The tasks that are held for the deaths that were counted against them.
  std::vector<const Task*> barred_tasks() const;

  // Like TaskEndings::expire_scope(), but a held child is not cancelled until it is released.
  void expire_scope(Int id);
  // Whether a task may have been released from a scope that expired while the task was held. If so,
  // call cancel_overdue() before the next turn.
  bool may_have_overdue() const { return may_have_overdue_; }
  void cancel_overdue();

 private:
  void count_death(const Activity& death);
  void hold_owners_of_many();
  // The scope, and the open scopes that its owner has made within it, the innermost first.
  std::vector<Int> expiring_with(Int id) const;
  bool has_held_child(Int scope) const;
  // Cancels the scope's children that are neither held nor cancelled already.
  void cancel_free_children(Int scope);

  Needs use_;
  std::set<ObjId> held_owners_;  // Those whose tasks are held for HoldReason::Owner.
  bool may_have_overdue_ = false;
};

}  // namespace mood
