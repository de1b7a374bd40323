// Each task's mailbox: the messages that task_send() has sent it and task_recv() has not yet taken.
//
// One task may run several programmers' verbs, which must neither feed nor rob one another. So a
// message goes only to code that runs as its sender. If the sender is a wizard, it also goes to
// code that runs as any wizard or as the task's owner.
#pragma once

#include "vm/tasks/state/task.h"

namespace mood {

class TaskSettings;
class Transaction;
class Waits;
class World;

// Callers must check permissions and limits before they send.
class Mailboxes {
 public:
  Mailboxes(Waits& waits, Transaction& transaction) : waits_(waits), transaction_(transaction) {}

  // The messages that count toward the limits when this programmer sends, taken together. For a
  // wizard those are only wizards' messages, so that nobody else can use up the room.
  static MailBatch load_for(const World& world, const Task& task, ObjId sender);
  // Whether there is a message for the task's innermost call.
  static bool has_mail(const World& world, const Task& task);

  void send(const World& world, Task& task, ObjId sender, Value message);
  // Takes the messages for the task's innermost call, or the oldest of them if one list cannot hold
  // all. Gives too_large() if it cannot hold even the first. The task must be running, or about to.
  Outcome take(const TaskSettings& settings, Task& task);

 private:
  // Empties the mailbox, and returns its messages.
  Value empty_out(TaskExtras& extras);
  // take(), for when some messages may have to stay.
  Outcome take_some(const TaskSettings& settings, Task& task);

  Waits& waits_;
  Transaction& transaction_;
};

}  // namespace mood
