// Kills all of one owner's tasks, a few in each slice, so that others are served meanwhile.
//
// The tasks that the owner has when the kill begins are *doomed* in one step, and never run again.
// So a fork bomb stops at once, and the count is known from the start. What takes time is to end
// each task, free it and erase its row.
#pragma once

#include <deque>
#include <functional>
#include <vector>

#include "vm/tasks/state/task.h"

namespace mood {

class RunQueue;
class TaskEndings;
class TaskTable;
class Timeline;
class Transaction;

class OwnerKills {
 public:
  struct Needs {
    TaskTable& tasks;
    RunQueue& queue;
    TaskEndings& endings;
    Transaction& transaction;
    const Timeline& timeline;
  };

  explicit OwnerKills(Needs needs) : use_(needs) {}

  // See Scheduler::kill_tasks_of().
  void begin(ObjId owner, std::function<void(std::size_t)> on_done);
  bool is_busy() const { return !kills_.empty(); }
  // Ends doomed tasks for about a millisecond. Call it only between tasks.
  void advance();

 private:
  struct Kill {
    // A heap, with the lowest id on top. In that order, the rows that one group erases lie together
    // in the store. Some of the tasks may have ended in other ways.
    std::vector<TaskId> ids;
    std::size_t count;
    std::function<void(std::size_t)> on_done;
  };

  Needs use_;
  std::deque<Kill> kills_;  // The oldest first.
};

}  // namespace mood
