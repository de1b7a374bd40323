#include "vm/tasks/waiting/mailboxes.h"

#include <utility>

#include "db/value/list.h"
#include "vm/tasks/state/transaction.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {

std::size_t Mailboxes::count(const Task& task) {
  const bool has_list = task.extras && task.extras->mailbox.is(Type::List);
  return has_list ? task.extras->mailbox.as_list().size() : 0;
}

std::size_t Mailboxes::weight(const Task& task) {
  return count(task) == 0 ? 0 : task.extras->mailbox.weight();
}

void Mailboxes::send(Task& task, Value message) {
  Value& mailbox = task.extended().mailbox;
  if (!mailbox.is(Type::List)) {
    mailbox = Value::list_of();
  }
  list_append(mailbox, std::move(message));
  transaction_.on_rollback([&mailbox] { list_erase(mailbox, mailbox.as_list().size() - 1); });
  transaction_.changes().touch(task);
  if (task.waits_for(Wait::Kind::Mail)) {
    waits_.wake(task, Value());
  }
}

Value Mailboxes::take_all(Task& task) {
  if (count(task) == 0) {
    return Value::list_of();
  }
  Value& mailbox = task.extras->mailbox;
  transaction_.on_rollback([&mailbox, messages = mailbox] { mailbox = messages; });
  return std::exchange(mailbox, Value());
}

}  // namespace mood
