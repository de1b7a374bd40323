// The builtins of tasks.
#pragma once

namespace mood {

class BuiltinTable;
class Scheduler;

// Gives each family the parts of the scheduler that it needs. No builtin is called after it is
// gone.
void add_task_builtins(BuiltinTable& table, Scheduler& scheduler);

}  // namespace mood
