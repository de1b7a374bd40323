#include "vm/tasks/storage/task_restorer.h"

#include <memory>
#include <string>
#include <utility>

#include "db/diagnostics/log.h"
#include "vm/tasks/state/task_table.h"
#include "vm/tasks/storage/records.h"
#include "vm/tasks/storage/stored_forms.h"
#include "vm/tasks/waiting/kept_outcomes.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {

void TaskRestorer::put_record(const StoredRecord& record) {
  is_restoring_ = true;
  try {
    use_.records.restore(record);
  } catch (const ThawError& error) {
    use_.log.error("cannot restore " + record.kind + " " + std::to_string(record.id) + ": " +
                   error.what());
    unreadable_records_.push_back(record);
  }
}

// Throws ThawError unless the scopes that the task names exist and fit it. Also sets `watched` on
// the frames whose end closes a scope.
void TaskRestorer::check_scopes(Task& task) const {
  Int id = task.innermost_scope();
  while (id != task.scope()) {
    const Scope* scope = use_.scopes.find(id);
    if (scope == nullptr || scope->owner != task.id || scope->phase == Scope::Phase::Closed ||
        !task.fiber || scope->frame_depth - 1 >= task.fiber->depth()) {
      throw ThawError("a scope that it opened is missing or damaged");
    }
    task.fiber->frames()[scope->frame_depth - 1].watched = true;
    id = scope->outer;
  }
  const Wait* wait = task.extras ? task.extras->wait.get() : nullptr;
  const Scope* own = use_.scopes.opened_by(task);
  const bool waits_for_another = wait != nullptr && wait->kind == Wait::Kind::Scope &&
                                 (own == nullptr || own->id != wait->cases.front().key.target);
  if ((id != 0 && use_.scopes.find(id) == nullptr) || waits_for_another) {
    throw ThawError("its scope is missing or damaged");
  }
}

void TaskRestorer::put_task(const StoredTask& stored) {
  is_restoring_ = true;
  const auto complain = [&](const std::string& cause) {
    use_.log.error("cannot restore task " + std::to_string(stored.id) + ": " + cause);
  };
  if (use_.tasks.find(stored.id) != nullptr) {
    complain("another task has the same id");
    return;
  }
  std::unique_ptr<Task> thawed;
  try {
    thawed = read_task(stored, use_.thawer, use_.timeline);
    check_scopes(*thawed);
  } catch (const ThawError& error) {
    complain(std::string(error.what()) + "; it stays stored, without running, until it is killed");
    use_.tasks.unreadable.insert(stored.id);
    unreadable_tasks_.push_back(stored);
    return;
  }
  Task& task = use_.tasks.insert(std::move(thawed));
  use_.waits.restore(task);
  if (task.extras) {
    use_.kept.index(task);
  }
  if (task.scope() != 0) {
    use_.scopes.restore_child(task);
  }
}

void TaskRestorer::put_unreadable(TaskSink& sink) const {
  for (const StoredRecord& record : unreadable_records_) {
    sink.put_record(record);
  }
  for (const StoredTask& task : unreadable_tasks_) {
    if (use_.tasks.unreadable.contains(task.id)) {
      sink.put_task(task);
    }
  }
}

bool TaskRestorer::finish() {
  if (!std::exchange(is_restoring_, false)) {
    return false;
  }
  use_.thawer.forget_sources();
  return true;
}

}  // namespace mood
