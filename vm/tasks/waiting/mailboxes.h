// Each task's mailbox: the messages that task_send() has sent it and task_recv() has not yet taken.
#pragma once

#include "vm/tasks/state/task.h"

namespace mood {

class Transaction;
class Waits;

// Callers must check permissions and limits.
class Mailboxes {
 public:
  Mailboxes(Waits& waits, Transaction& transaction) : waits_(waits), transaction_(transaction) {}

  static std::size_t count(const Task& task);
  static std::size_t weight(const Task& task);

  void send(Task& task, Value message);
  // Empties the mailbox, and returns its messages as a list. The task must be running, or about to.
  Value take_all(Task& task);

 private:
  Waits& waits_;
  Transaction& transaction_;
};

}  // namespace mood
