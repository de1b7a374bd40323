#include "vm/tasks/storage/task_saver.h"

#include <algorithm>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "vm/tasks/storage/records.h"
#include "vm/tasks/storage/stored_forms.h"

namespace mood {

void TaskSaver::take_changes(TaskChanges& changes) {
  ChangeSet taken = std::exchange(changes_, {});
  records_.erase_strays(changes);
  for (const auto& [key, is_new] : taken.records) {
    records_.save(key.first, key.second, changes);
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
    changes.put_task(stored_form(*task, timeline_));
  }
}

}  // namespace mood
