// Describes tasks, for MOO code and for operators.
#pragma once

#include <string>
#include <vector>

#include "vm/tasks/state/task.h"

namespace mood {

class Timeline;

std::string_view state_name(const Task& task);
// What the task waits for, such as "time", "wait_task 12" or "task_recv". Empty if it needs only
// its turn.
std::string waiting_for(const Task& task, Microseconds now);
// The line that the task is at, or will begin on.
int line_of(const Task& task);
// Whether `left` is due before `right` or, on a tie, began to wait first.
bool runs_before(const Task* left, const Task* right);

std::vector<TaskSummary> summarize_tasks(const std::vector<const Task*>& tasks,
                                         const Timeline& timeline);

}  // namespace mood
