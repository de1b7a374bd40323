// Tells the scheduler's owner whether tasks are about to run. Call these only between tasks.
#pragma once

#include "db/value/value.h"
#include "vm/platform/clock.h"

namespace mood {

class Scheduler;

// Whether there is such a task: it has not ended.
bool is_unfinished(Scheduler& scheduler, Int task);
// Whether the task is due within `span`, or waits for something that could come at any moment, such
// as a job on the thread pool. It is false if the task has ended.
bool may_run_within(Scheduler& scheduler, Int task, Microseconds span);
// Whether any task is due, and waits only for its turn.
bool has_due_tasks(Scheduler& scheduler);

}  // namespace mood
