#include "vm/tasks/running/endings.h"

#include <utility>
#include <vector>

#include "vm/tasks/state/task_table.h"
#include "vm/tasks/state/transaction.h"
#include "vm/tasks/waiting/channels.h"
#include "vm/tasks/waiting/kept_outcomes.h"
#include "vm/tasks/waiting/scopes.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {

void TaskEndings::cancel(Task& task) {
  if (task.state == TaskState::Created) {
    end(task, Ending::Cancelled);
    return;
  }
  use_.waits.save(task);
  task.cancelled = true;
  if (task.state == TaskState::Suspended || task.state == TaskState::Waiting) {
    use_.waits.interrupt(task);
    return;
  }
  // The task is running or already has its answer, which must not be lost, so it gets E_INTRPT at
  // its next wait. A task that has yet to see an earlier E_INTRPT needs no second one.
  const auto* raised = task.state == TaskState::Woken && task.extras
                           ? std::get_if<Raised>(&task.extras->wake)
                           : nullptr;
  if (raised == nullptr || !raised->code.is(Type::Err) ||
      raised->code.as_error() != Error::Intrpt) {
    task.owes_interrupt = true;
  }
}

void TaskEndings::cancel_children(Int scope) {
  const Scope* found = use_.scopes.find(scope);
  if (found == nullptr) {
    return;
  }
  // Cancelling a child edits the scope and may delete it, so this works from a copy.
  const std::vector<std::pair<Int, TaskId>> children(found->live.begin(), found->live.end());
  for (const auto& [place, id] : children) {
    cancel(*use_.tasks.find(id));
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
  use_.scopes.close(id);
  if (was_open) {
    cancel_children(id);
  }
  use_.channels.end_scope(id);
}

void TaskEndings::close_scopes_left_by(const std::function<bool(TaskId)>& is_gone) {
  for (const Int id : use_.scopes.ids()) {
    if (const Scope* scope = use_.scopes.find(id); scope != nullptr && is_gone(scope->owner)) {
      close_scope(id);
    }
  }
}

void TaskEndings::close_ownerless_scopes() {
  close_scopes_left_by([this](TaskId owner) {
    return use_.tasks.find(owner) == nullptr && !use_.tasks.unreadable.contains(owner);
  });
}

// The scopes that the owner has opened within this one expire too. Those that the children have
// opened are left for the children to close.
void TaskEndings::expire_scope(Int id) {
  const Task* owner = use_.tasks.find(use_.scopes.at(id).owner);
  for (Int inner = owner != nullptr ? owner->innermost_scope() : id; inner > id;
       inner = use_.scopes.at(inner).outer) {
    if (use_.scopes.at(inner).phase == Scope::Phase::Open) {
      use_.scopes.expire(inner);
      cancel_children(inner);
    }
  }
  use_.scopes.expire(id);
  cancel_children(id);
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
  announce(task, {task.id, ending, std::move(value), task.first_owner()}, std::move(traceback));
}

void TaskEndings::announce(Task& task, const TaskOutcome& outcome, Value traceback) {
  if (!use_.waits.empty() && use_.waits.count({WaitKey::Kind::Join, task.id}) > 0) {
    use_.waits.satisfy_all({WaitKey::Kind::Join, task.id}, answers_.ended(outcome));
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
  close_scopes_left_by([id](TaskId owner) { return owner == id; });
  use_.transaction.on_commit([this, id] {
    use_.tasks.unreadable.erase(id);
    use_.transaction.changes().ended.push_back(id);
  });
  return true;
}

}  // namespace mood
