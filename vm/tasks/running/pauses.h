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
  std::optional<double> seconds;  // The delay or timeout. Without one, it waits indefinitely.
  Outcome wake;    // What the builtin returns or raises when the seconds have passed.
  Ref<Wait> wait;  // What the task waits for besides time, or null.
  // Whose account the task joins, if not the programmer's. Such a wait counts toward no limit.
  std::optional<ObjId> account;
  // Whether the error for a full queue names the limit. ToastStunt's builtins do not.
  bool explains_limit = false;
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

  // Commits, and parks the running task. Gives the Result for the builtin to return: Suspended, or
  // the reason why the task cannot wait.
  Result pause(const Call& call, Pause pause);
  // Like pause(), for something outside the world. If the task waits, `ticket` has been set.
  Result wait_outside(const Call& call, ExternalWait wait, WaitTicket& ticket);
  // The task that is in the ticket's wait, or null if that wait is over.
  Task* holder_of(WaitTicket ticket) const;

  // Takes a task that is due out of every queue, so that it can run.
  void dequeue(Task& task);
  // What the builtin that the task waited in returns or raises. Call it after dequeue(), and only
  // for a task that has begun.
  Outcome take_answer(Task& task);

 private:
  Needs use_;
};

}  // namespace mood
