// Adds task_local() and set_task_local(), which reach a value that each task keeps for itself.
#pragma once

namespace mood {

class BuiltinTable;
class TaskTable;

void add_local_storage_builtins(BuiltinTable& table, TaskTable& tasks);

}  // namespace mood
