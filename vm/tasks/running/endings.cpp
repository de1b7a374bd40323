#include "vm/tasks/running/endings.h"

#include <utility>
#include <vector>

#include "vm/runtime/too_large.h"
#include "vm/tasks/state/rights.h"
#include "vm/tasks/state/settings.h"
#include "vm/tasks/state/task_table.h"
#include "vm/tasks/state/transaction.h"
#include "vm/tasks/waiting/cancellations.h"
#include "vm/tasks/waiting/channels.h"
#include "vm/tasks/waiting/kept_outcomes.h"
#include "vm/tasks/waiting/scopes.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {
namespace {

bool wakes_to_interrupt(const Task& task) {
  const auto* raised = task.state == TaskState::Woken && task.extras
                           ? std::get_if<Raised>(&task.extras->wake)
                           : nullptr;
  return raised != nullptr && raised->code.is(Type::Err) &&
         raised->code.as_error() == Error::Intrpt;
}

}  // namespace

TaskEndings::TaskEndings(Needs needs) : use_(needs), settings_(needs.scopes.settings()) {}

void TaskEndings::cancel(Task& task, ObjId by) {
  const bool reaches =
      task.state != TaskState::Running && may_stop(settings_.world(), by, task, task.account);
  if (reaches && task.state == TaskState::Created) {
    end(task, Ending::Cancelled);
    return;
  }
  // A task that is running, or already has an answer that must not be lost, gets E_INTRPT at a
  // later wait. So does one that is out of reach. One that is about to get E_INTRPT needs no
  // second.
  const bool interrupts =
      reaches && (task.state == TaskState::Suspended || task.state == TaskState::Waiting);
  const bool owed = !interrupts && !(reaches && wakes_to_interrupt(task));
  const Cancellation* earlier = find_cancellation(task, by);
  if (!interrupts && earlier != nullptr && (earlier->owed || !owed)) {
    return;
  }
  use_.transaction.changes().touch(task);
  use_.transaction.on_rollback([&task, before = task.extended().rarities().cancellations] {
    task.extras->rare->cancellations = before;
    task.cancelled = !before.empty();
  });
  note_cancellation(task, {.by = by, .owed = owed});
  if (interrupts) {
    settle_interrupts(settings_.world(), task, task.account);
    use_.waits.interrupt(task);
  }
}

void TaskEndings::cancel_children(Int scope, ObjId by) {
  const Scope* found = use_.scopes.find(scope);
  if (found == nullptr) {
    return;
  }
  // Cancelling a child edits the scope and may delete it, so this works from a copy.
  const std::vector<std::pair<Int, TaskId>> children(found->live.begin(), found->live.end());
  for (const auto& [place, id] : children) {
    cancel(*use_.tasks.find(id), by);
  }
}

void TaskEndings::close_scopes(Task& task, std::size_t frame_depth) {
  for (const Scope* scope = use_.scopes.opened_by(task);
       scope != nullptr && scope->frame_depth >= frame_depth; scope = use_.scopes.opened_by(task)) {
    const Int id = scope->id;
    use_.scopes.step_out(task);
    close_scope(id);
  }
}

void TaskEndings::close_scope(Int id) {
  const bool was_open = use_.scopes.at(id).phase == Scope::Phase::Open;
  const ObjId opener = use_.scopes.at(id).programmer;
  use_.scopes.close(id);
  if (was_open) {
    cancel_children(id, opener);
  }
  use_.channels.end_scope(id);
}

void TaskEndings::close_ownerless_scopes() {
  for (const Int id : use_.scopes.ids()) {
    const Scope* scope = use_.scopes.find(id);
    if (scope != nullptr && use_.tasks.find(scope->owner) == nullptr &&
        !use_.tasks.unreadable.contains(scope->owner)) {
      close_scope(id);
    }
  }
}

// The scopes that the owner has opened within this one expire too, if it binds them. Those that the
// children have opened are left for the children to close.
void TaskEndings::expire_scope(Int id) {
  const Scope& expiring = use_.scopes.at(id);
  const Task* owner = use_.tasks.find(expiring.owner);
  for (const Scope* inner = owner != nullptr ? use_.scopes.find(owner->innermost_scope()) : nullptr;
       inner != nullptr && inner->id > id; inner = use_.scopes.find(inner->outer)) {
    if (inner->phase == Scope::Phase::Open && use_.scopes.binds(expiring, *inner)) {
      use_.scopes.expire(inner->id);
      cancel_children(inner->id, inner->programmer);
    }
  }
  use_.scopes.expire(id);
  cancel_children(id, expiring.programmer);
}

void TaskEndings::end(Task& task, Ending ending, Value value, Value traceback) {
  const bool was_queued = task.is_queued();
  use_.waits.abandon(task);
  use_.waits.detach(task);
  use_.transaction.changes().forget(task);
  ++use_.totals.endings[static_cast<std::size_t>(ending)];
  use_.transaction.on_rollback([this, ending, was_queued] {
    Task& revived = use_.tasks.insert(use_.transaction.exhume());
    if (was_queued) {
      use_.waits.attach(revived);
    }
    use_.transaction.changes().touch(revived);
    --use_.totals.endings[static_cast<std::size_t>(ending)];
  });
  // The task is buried before any tasks that end because of it, so that the undo actions, which run
  // last first, each exhume the right one.
  std::unique_ptr<Task> ended = use_.tasks.remove(task);
  if (use_.transaction.is_undoable()) {
    use_.transaction.bury(std::exchange(ended, nullptr));
  }
  announce(task, {task.id, ending, std::move(value), task.owner()}, std::move(traceback));
}

void TaskEndings::answer_joiners(const TaskOutcome& outcome) {
  const WaitKey key{WaitKey::Kind::Join, outcome.id};
  if (use_.waits.count(key) == 0) {
    return;
  }
  const Value answer = answers_.ended(outcome);
  while (const std::optional<Waiter> waiter = use_.waits.first(key)) {
    const std::size_t added = waiter->selects() ? Answers::kNumberingWeight : 0;
    if (!controls(settings_.world(), waiter->task->account, outcome.owner)) {
      use_.waits.wake(*waiter->task,
                      Raised::because(Error::Perm, "the task ended as another programmer's"));
    } else if (answer.weight() + added > settings_.max_list_weight()) {
      use_.waits.wake(*waiter->task, too_large());
    } else {
      use_.waits.satisfy(*waiter, answer);
    }
  }
}

void TaskEndings::announce(Task& task, const TaskOutcome& outcome, Value traceback) {
  if (!use_.waits.empty()) {
    answer_joiners(outcome);
  }
  if (task.named && task.parent != 0) {
    if (Task* parent = use_.tasks.find(task.parent)) {
      use_.kept.keep(*parent, outcome);
    }
  }
  if (!task.extras) {
    return;
  }
  close_scopes(task, 0);
  use_.kept.release(task);
  if (task.scope() != 0) {
    use_.scopes.leave(task, outcome);
  }
  if (task.extras->on_end) {
    use_.transaction.on_commit([on_end = task.extras->on_end,
                                result = TaskResult{task.id, outcome.ending, outcome.value,
                                                    std::move(traceback)}] { on_end(result); });
  }
}

bool TaskEndings::kill_unreadable(Int id) {
  if (!use_.tasks.unreadable.contains(id)) {
    return false;
  }
  use_.waits.satisfy_all({WaitKey::Kind::Join, id}, answers_.ended({.ending = Ending::Killed}));
  if (std::in_range<TaskId>(id)) {
    for (const Int scope : use_.scopes.ids_of(static_cast<TaskId>(id))) {
      if (use_.scopes.find(scope) != nullptr) {
        close_scope(scope);
      }
    }
  }
  use_.transaction.on_commit([this, id] {
    use_.tasks.unreadable.erase(id);
    use_.transaction.changes().ended.push_back(id);
  });
  return true;
}

}  // namespace mood
