// Decides whether one more task may be forked, or may begin to wait.
#pragma once

#include "vm/tasks/state/task.h"

namespace mood {

class MemoryWatch;
class RunQueue;
class Scopes;
class TaskSettings;
class Waits;

class Admission {
 public:
  struct Needs {
    const TaskSettings& settings;
    const RunQueue& queue;
    const Waits& waits;
    const Scopes& scopes;
    MemoryWatch& memory;
  };

  explicit Admission(Needs needs) : use_(needs) {}

  // Checks the programmer's limit on tasks, the limits of the parent's scope, and memory.
  bool admits_fork(const Task& parent, ObjId programmer);
  // Whether the account is under its limit on queued tasks.
  bool admits_task(ObjId account) const;
  // Whether each thing that the wait is for has room for one more waiter.
  bool admits_waiter(const Wait& wait) const;
  // Whether the running task has made the process grow by more than it may keep while it waits.
  bool is_out_of_memory();

 private:
  Needs use_;
};

}  // namespace mood
