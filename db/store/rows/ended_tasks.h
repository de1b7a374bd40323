// Deletes, some at a time, the rows of tasks that ended in too great a number to be erased at once.
#pragma once

#include <cstddef>

#include "db/store/rows/node_uses.h"

namespace mood {

// Every row of `tasks` and of `ended_tasks` has a *serial*, higher than that of any earlier row of
// either. A row of `ended_tasks` lists task ids. It says that their rows are garbage, unless they
// have a higher serial than its own, as they do if a new task has taken the same id.
class EndedTasks {
 public:
  EndedTasks(Database& database, NodeUses& uses);

  // Deals with about `budget` ids.
  void sweep(std::size_t budget);
  bool has_garbage();

 private:
  NodeUses& uses_;
  Statement find_list_;
  Statement erase_list_;
  Statement find_task_;
  Statement erase_task_;
};

Int last_task_serial(Database& database);

}  // namespace mood
