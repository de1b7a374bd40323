// Makes the task that a `fork` statement asks for.
#pragma once

#include "vm/tasks/state/task.h"

namespace mood {

class Scopes;
class TaskEndings;
class TaskTable;
class Transaction;
class Waits;

class Forks {
 public:
  struct Needs {
    TaskTable& tasks;
    Waits& waits;
    Scopes& scopes;
    TaskEndings& endings;
    Transaction& transaction;
    TaskTotals& totals;
  };

  explicit Forks(Needs needs) : use_(needs) {}

  // Queues a child of the running task, and commits. See TaskHost::enqueue_fork().
  void enqueue(Int id, double delay_seconds, bool named, Closure::Pointer body);

 private:
  Needs use_;
};

}  // namespace mood
