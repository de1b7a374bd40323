// Finds the cycle of untimed waits that a new wait would close.
#pragma once

#include <vector>

#include "vm/tasks/state/task.h"

namespace mood {

class Scopes;
class TaskTable;
class Waits;

// The tasks of the cycle that `task` would close by beginning `wait`, starting with `task`, each
// waiting for the next. Empty if the wait can end. Only waits for tasks and scopes take part, since
// any task may yet send on a channel.
std::vector<const Task*> find_deadlock(const Task& task, const Wait& wait, const TaskTable& tasks,
                                       const Waits& waits, const Scopes& scopes);

}  // namespace mood
