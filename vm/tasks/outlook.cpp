#include "vm/tasks/outlook.h"

#include "vm/tasks/scheduler_internals.h"

namespace mood {

bool is_unfinished(Scheduler& scheduler, Int task) {
  return internals_of(scheduler).tasks.find(task) != nullptr;
}

bool may_run_within(Scheduler& scheduler, Int task, Microseconds span) {
  const SchedulerInternals& parts = internals_of(scheduler);
  const Task* found = parts.tasks.find(task);
  return found != nullptr &&
         (found->wait() != nullptr || found->due() <= parts.timeline.now() + span);
}

bool has_due_tasks(Scheduler& scheduler) {
  const SchedulerInternals& parts = internals_of(scheduler);
  return parts.queue.earliest() <= parts.timeline.now();
}

}  // namespace mood
