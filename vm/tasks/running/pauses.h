// Puts the running task into a wait, and takes a task out of one when its turn comes.
#pragma once

#include <optional>

#include "vm/tasks/state/connections.h"
#include "vm/tasks/state/task.h"

namespace mood {

class Admission;
class Mailboxes;
class Scopes;
class TaskTable;
class Transaction;
class Waits;

// How the running task is to wait.
struct Pause {
  TaskState state = TaskState::Suspended;
  std::optional<double> seconds;  // Without it, indefinitely.
  Outcome wake;                   // What it gets when they have passed.
  Ref<Wait> wait;
  // Whose queue it joins, if not the programmer's. Such a wait counts toward no limit.
  std::optional<ObjId> account;
};

class Pauses {
 public:
  struct Needs {
    TaskTable& tasks;
    Admission& admission;
    Waits& waits;
    Mailboxes& mailboxes;
    Scopes& scopes;
    Transaction& transaction;
  };

  explicit Pauses(Needs needs) : use_(needs) {}

  // For a builtin to return: Suspended, or the reason why the running task cannot wait.
  Result pause(const Call& call, Pause pause);
  // The same, for something outside the world. If the task waits, `ticket` has been set.
  Result wait_outside(const Call& call, ExternalWait wait, WaitTicket& ticket);
  // The task that is in that wait, or null if the wait is over.
  Task* holder_of(WaitTicket ticket) const;

  // Takes a task that is due out of every queue, so that it can run.
  void dequeue(Task& task);
  // Then, if it has begun: what the builtin that it waited in returns or raises.
  Outcome take_answer(Task& task);

 private:
  Needs use_;
};

}  // namespace mood
