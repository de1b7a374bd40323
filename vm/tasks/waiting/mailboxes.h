// The messages that wait for each task.
#pragma once

#include "vm/tasks/state/task.h"

namespace mood {

class Transaction;
class Waits;

// Callers check rights and limits.
class Mailboxes {
 public:
  Mailboxes(Waits& waits, Transaction& transaction) : waits_(waits), transaction_(transaction) {}

  static std::size_t count(const Task& task);
  static std::size_t weight(const Task& task);

  void send(Task& task, Value message);
  // Empties the mailbox of the task that is running, or about to.
  Value take_all(Task& task);

 private:
  Waits& waits_;
  Transaction& transaction_;
};

}  // namespace mood
