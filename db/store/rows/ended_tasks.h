// Deletes, some at a time, the rows of tasks that ended in too great a number to be erased at once.
#pragma once

#include <cstddef>
#include <functional>

#include "db/store/rows/group.h"
#include "db/store/sql/database.h"

namespace mood {

// Every row of `tasks` and of `ended_tasks` has a *serial*, higher than that of any earlier row of
// either. A row of `ended_tasks` lists task ids. It says that their rows are garbage, unless they
// have a higher serial than its own, as they do if a new task has taken the same id.
class EndedTasks {
 public:
  explicit EndedTasks(Database& database);

  // Deals with about `budget` ids, by giving `take` the steps that erase their rows.
  void sweep(std::size_t budget, const std::function<void(const GroupStep&)>& take);
  bool has_garbage();

 private:
  Statement find_list_;
  Statement find_task_;
};

Int last_task_serial(Database& database);

}  // namespace mood
