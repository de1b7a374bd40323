// The books of task scopes: who belongs to each, how they ended, and what limits remain.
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
  // Stored scopes hold these numbers.
  enum class Phase : std::uint8_t {
    Open = 0,
    Expired = 1,  // Its timeout has passed.
    Closed = 2,   // Its verb has ended. It stays until its last descendant has.
  };

  static constexpr Int kUnlimited = INT64_MAX;

  Int id = 0;
  Int outer = 0;
  TaskId owner = 0;
  ObjId programmer = kNothing;  // Who opened it, and whether as a wizard.
  bool by_wizard = false;
  std::size_t frame_depth = 0;
  Phase phase = Phase::Open;
  Int max_children = kUnlimited;
  Int ticks_left = kUnlimited;
  Microseconds deadline = kNever;

  // Both are by place, which is the order of forking.
  std::map<Int, TaskId> live;
  std::map<Int, TaskOutcome> ended;  // Until scope_wait() has reported them.
  Int last_place = 0;
  Int descendants = 0;  // Live tasks here and in the scopes within.
};

// It cancels nobody: see TaskLifecycle. A scope's limits also bind the scopes within it.
class Scopes {
 public:
  Scopes(Waits& waits, Transaction& transaction, const TaskSettings& settings)
      : waits_(waits), transaction_(transaction), settings_(settings) {}

  std::size_t size() const { return scopes_.size(); }
  const Scope* find(Int id) const;
  const Scope& at(Int id) const { return scopes_.at(id); }
  // The innermost that the task itself has opened, or null.
  const Scope* opened_by(const Task& task) const;
  // The one that gets what the task makes as `programmer`, or 0. A scope takes only what its opener
  // has the right to cancel.
  Int scope_for(const Task& task, ObjId programmer) const {
    return task.innermost_scope() == 0 ? 0 : controlling(task.innermost_scope(), programmer);
  }

  // These four ask about a scope and all that lie around it. With 0, there are none.
  std::size_t nesting(Int id) const;
  bool admits_child(Int id) const;
  bool is_over(Int id) const;
  Int ticks_left(Int id) const;

  void open(Task& owner, Scope scope);
  void expire(Int id);
  // Takes the task out of the innermost that it has opened, which is then to be closed.
  void step_out(Task& owner);
  void close(Int id);
  // Inner ones come first.
  std::vector<Int> ids() const;

  // These two come only at commit points.
  void enter(Task& child, Int id);
  void charge(Int id, Int ticks);
  void leave(const Task& child, const TaskOutcome& outcome);
  // What scope_wait() returns now. Once no child is left, their outcomes are forgotten.
  Value report(Int id);

  Microseconds next_deadline() const {
    return deadlines_.empty() ? kNever : deadlines_.begin()->first;
  }
  Int next_to_expire() const { return deadlines_.begin()->second; }

  // For storage. Outer scopes come first, and children last.
  void restore(Scope scope);
  void restore_child(const Task& child);

 private:
  Scope* edit(Int id);
  Int controlling(Int id, ObjId programmer) const;
  void set_phase(Scope& scope, Scope::Phase phase);
  void count_descendant(Int id, Int change);
  void erase_if_done(Int id);

  Waits& waits_;
  Transaction& transaction_;
  const TaskSettings& settings_;
  Answers answers_;
  std::map<Int, Scope> scopes_;
  std::set<std::pair<Microseconds, Int>> deadlines_;
  Int last_id_ = 0;
};

}  // namespace mood
