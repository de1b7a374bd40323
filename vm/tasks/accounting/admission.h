// Decides whether one more task may be forked, or may begin to wait.
#pragma once

#include <optional>

#include "vm/tasks/state/task.h"

namespace mood {

class DiskWatch;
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
    DiskWatch& disk;
  };

  explicit Admission(Needs needs) : use_(needs) {}

  // Checks the programmer's limit on tasks, the limits of the parent's scope, memory and disk.
  bool admits_fork(const Task& parent, ObjId programmer);
  // The error for a fork that it has refused. Only a scope's limits have a message of their own.
  Raised refusal_of_fork(const Task& parent, ObjId programmer) const;
  // Whether the account is under its limit on queued tasks.
  bool admits_task(ObjId account) const;
  // Whether each thing that the wait is for has room for one more waiter.
  bool admits_waiter(const Wait& wait) const;
  // Why the running task must be aborted instead of waiting, if it has added more than it may keep.
  std::optional<AbortReason> refusal_of_wait(const Task& task);

 private:
  Needs use_;
};

}  // namespace mood
