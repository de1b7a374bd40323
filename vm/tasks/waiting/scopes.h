// Keeps track of task scopes: which tasks belong to each, how they ended, and what limits remain.
//
// A task opens a *scope* with task_scope(). The tasks that it then forks, and their own forks, are
// the scope's *children*, and are cancelled when the verb that opened the scope ends. Scopes nest.
//
// A scope acts with the rights of the programmer who opened it. It takes only the forks that this
// programmer could kill, and it *binds* only those scopes within it whose openers they control. So
// calling a wizard's verb gives no power over what that verb forks.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "vm/tasks/state/timeline.h"
#include "vm/tasks/waiting/answers.h"

namespace mood {

class TaskSettings;
class Transaction;
class Waits;

struct Scope {
  // Stored scopes hold these numbers, so they must not change.
  enum class Phase : std::uint8_t {
    Open = 0,
    Expired = 1,  // Its timeout has passed.
    Closed = 2,   // Its verb has ended. The scope is kept until its last descendant has ended.
  };

  static constexpr Int kUnlimited = INT64_MAX;

  Int id = 0;
  Int outer = 0;                // The scope around this one, or 0. Its id is always lower.
  TaskId owner = 0;             // The task that opened the scope.
  ObjId programmer = kNothing;  // Who opened it.
  // The depth of the frame whose end closes the scope. The root's is 1.
  std::size_t frame_depth = 0;
  Phase phase = Phase::Open;
  Int max_children = kUnlimited;
  Int ticks_left = kUnlimited;
  Microseconds deadline = kNever;

  // The children that are alive and those that have ended, both by *place*: a child's number in the
  // order of forking.
  std::map<Int, TaskId> live;
  std::map<Int, TaskOutcome> ended;  // Until scope_wait() has reported them.
  // The places at which `ended` differs from what the store has: an outcome is new, or has gone.
  std::set<Int> changed_places;
  Int last_place = 0;
  Int descendants = 0;  // Live tasks here and in the scopes within.
};

// This class cancels no task: TaskEndings does that.
class Scopes {
 public:
  Scopes(Waits& waits, Transaction& transaction, const TaskSettings& settings)
      : waits_(waits), transaction_(transaction), settings_(settings) {}

  const TaskSettings& settings() const { return settings_; }

  std::size_t size() const { return scopes_.size(); }
  const Scope* find(Int id) const;
  const Scope& at(Int id) const { return scopes_.at(id); }
  // The innermost scope that the task itself has opened, or null.
  const Scope* opened_by(const Task& task) const;
  // The scope that gets the forks and channels that the task makes as `programmer`, or 0. A scope
  // takes only what its opener has the right to cancel, so this may not be the innermost.
  Int scope_for(const Task& task, ObjId programmer) const {
    return task.innermost_scope() == 0 ? 0 : controlling(task.innermost_scope(), programmer);
  }

  // Whose rights the task's innermost call has in a scope that the task opened. The verb that
  // opened the scope keeps the opener's, even after set_task_perms().
  static ObjId rights_in(const Scope& scope, const Task& owner);
  bool binds(const Scope& outer, const Scope& inner) const;

  // How many scopes this one and those around it are. It accepts 0, for no scope.
  std::size_t nesting(Int id) const;
  // These three ask about a scope together with the scopes that bind it: whether all have room for
  // a child, whether any has expired or closed, and the fewest ticks that any has left.
  bool admits_child(Int id) const;
  bool is_over(Int id) const;
  // This is for a child that is to wake in this programmer's verb. A scope whose opener could not
  // kill it there does not count.
  Int ticks_left(Int id, ObjId programmer) const;

  void open(Task& owner, Scope scope);
  void expire(Int id);
  // Takes the task out of the innermost scope that it has opened. The caller then closes that
  // scope.
  void step_out(Task& owner);
  void close(Int id);
  // The ids of all scopes, or of those that one task opened. Inner scopes come before those around
  // them.
  std::vector<Int> ids() const;
  std::vector<Int> ids_of(TaskId owner) const;

  // These two record no undo action, so call them only at a commit point.
  void enter(Task& child, Int id);
  void charge(Int id, Int ticks);
  // Records that a child has ended, and wakes whoever waits for a scope that this leaves empty.
  void leave(const Task& child, const TaskOutcome& outcome);
  // What scope_wait() now gives the task that opened the scope. If no child is left alive, the
  // outcomes are then forgotten. They are all kept if the answer is E_PERM or too_large().
  Outcome report(Int id, const Task& owner);

  Microseconds next_deadline() const {
    return deadlines_.empty() ? kNever : deadlines_.begin()->first;
  }
  Int next_to_expire() const { return deadlines_.begin()->second; }

  // For storage. Restore the children after all the scopes. A scope's `ended` are outcomes that
  // have no records yet, and restore_outcome() adds one that has, unless its place is taken.
  void restore(Scope scope);
  bool restore_outcome(Int id, Int place, TaskOutcome outcome);
  void restore_child(const Task& child);
  // Keeps new scopes from having this id.
  void reserve_id(Int id);
  // Gives the scope's `changed_places`, which the caller is to store, and empties them.
  std::set<Int> take_changed_places(Int id);

 private:
  Scope* edit(Int id);
  // The innermost scope, from `id` outwards, that `programmer` or a wizard opened, or 0.
  Int controlling(Int id, ObjId programmer) const;
  void insert(Scope scope);
  Scope extract(Int id);
  void note_change(Scope& scope, Int place);
  void keep_outcome(Scope& scope, Int place, const TaskOutcome& outcome);
  void forget_outcomes(Scope& scope);
  void set_phase(Scope& scope, Scope::Phase phase);
  void count_descendant(Int id, Int change);
  void erase_if_done(Int id);

  Waits& waits_;
  Transaction& transaction_;
  const TaskSettings& settings_;
  Answers answers_;
  std::map<Int, Scope> scopes_;
  std::set<std::pair<TaskId, Int>> by_owner_;  // {task, scope}
  std::set<std::pair<Microseconds, Int>> deadlines_;
  Int last_id_ = 0;
};

}  // namespace mood
