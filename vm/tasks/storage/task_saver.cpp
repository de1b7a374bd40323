#include "vm/tasks/storage/task_saver.h"

#include <algorithm>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "vm/tasks/state/task_table.h"
#include "vm/tasks/storage/records.h"
#include "vm/tasks/storage/stored_forms.h"
#include "vm/tasks/storage/task_restorer.h"

namespace mood {

void TaskSaver::take_changes(TaskChanges& changes) {
  ChangeSet taken = std::exchange(use_.changes, {});
  use_.records.erase_strays(changes);
  for (const auto& [key, is_new] : taken.records) {
    use_.records.save(key.first, key.second, changes);
  }
  // Task ids are random. In order of id, the store visits each page of its index only once.
  std::ranges::sort(taken.ended);
  std::ranges::sort(taken.tasks, {}, &Task::id);
  for (const Int id : taken.ended) {
    changes.erase_task(id);
  }
  for (Task* task : taken.tasks) {
    // Only a task that is waiting, or has yet to begin, has a form that can be stored.
    MOOD_ALWAYS_ASSERT(task->is_queued() && task->state != TaskState::Running);
    MOOD_ALWAYS_ASSERT((task->body != nullptr) != (task->fiber != nullptr));
    task->change_place = Task::kNowhere;
    task->stored = true;
    changes.put_task(stored_form(*task, use_.timeline));
  }
}

void TaskSaver::put_all(TaskSink& sink) const {
  MOOD_ALWAYS_ASSERT(use_.changes.tasks.empty() && use_.changes.records.empty());
  use_.records.put_all(sink);
  for (const Task* task : use_.tasks.all()) {
    if (task->stored) {
      sink.put_task(stored_form(*task, use_.timeline));
    }
  }
  use_.restorer.put_unreadable(sink);
}

}  // namespace mood
