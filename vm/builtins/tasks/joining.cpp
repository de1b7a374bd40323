// The builtins that join and cancel tasks, and that use their mailboxes.
#include <optional>

#include "vm/builtins/tasks/coordinator.h"
#include "vm/builtins/tasks/families.h"
#include "vm/builtins/tasks/refusals.h"
#include "vm/builtins/tasks/task_access.h"
#include "vm/runtime/server_options.h"
#include "vm/tasks/running/endings.h"
#include "vm/tasks/state/settings.h"
#include "vm/tasks/state/task_table.h"
#include "vm/tasks/waiting/cancellations.h"
#include "vm/tasks/waiting/mailboxes.h"

namespace mood {
namespace {

Result wait_task(JoinControls& use, Call& call, Int id, std::optional<Number> timeout) {
  return use.coordinator.await(call, {{WaitKey::Kind::Join, id}}, timeout);
}

Result cancel_task(JoinControls& use, Call& call, Int id) {
  Task* task = use.tasks.find(id);
  if (task == nullptr) {
    return refuse_task(call, Error::InvArg, id);
  }
  if (!may_kill(call, *task)) {
    return refuse_task(call, Error::Perm, id);
  }
  use.endings.cancel(*task, call.programmer());
  return {};
}

Result task_cancelled(JoinControls& use, Call& call) {
  return feels_cancelled(call.world(), use.coordinator.running());
}

Result task_send(JoinControls& use, Call& call, Int id, const Value& message) {
  Task* task = use.tasks.find(id);
  if (task == nullptr) {
    return refuse_task(call, Error::InvArg, id);
  }
  if (!has_part_in(call, *task)) {
    return refuse_task(call, Error::Perm, id);
  }
  const MailBatch load = Mailboxes::load_for(call.world(), *task, call.programmer());
  if (!use.settings.allows(Setting::MaxMailboxMessages, load.count + 1)) {
    return call.raise(TaskSettings::exceeded(Setting::MaxMailboxMessages));
  }
  if (Answers::kListWeight + load.weight + message.weight() > call.limits().max_list_weight) {
    return refuse(call, Error::Quota, Culprit::argument(2),
                  "the mailbox would pass $server_options.max_list_value_bytes");
  }
  use.mailboxes.send(call.world(), *task, call.programmer(), message);
  return {};
}

Result task_recv(JoinControls& use, Call& call, std::optional<Number> timeout) {
  if (is_negative(timeout)) {
    return refuse_negative(call, 1, "timeout");
  }
  Task& task = use.coordinator.running();
  if (!timeout || Mailboxes::has_mail(call.world(), task)) {
    return finish_without_waiting(call, use.mailboxes.take(use.settings, task));
  }
  return use.coordinator.wait(call, make_ref<Wait>(Wait::Kind::Mail), timeout->real(),
                              Value::list_of());
}

}  // namespace

void add_join_builtins(BuiltinTable& table, JoinControls controls) {
  auto& use = table.own<JoinControls>(controls);
  table.begin_family("Joining, cancelling and mailboxes");
  table.add<wait_task>(use, "wait_task(id [, timeout])",
                       "Waits for a task, and tells how it ended.");
  table
      .add<cancel_task>(use, "cancel_task(id)", "Raises E_INTRPT at a task's present or next wait.")
      .frees_memory();
  table.add<task_cancelled>(use, "task_cancelled()", "Tells whether this task has been cancelled.");
  table.add<task_send>(use, "task_send(id, value)", "Puts a message in a task's mailbox.");
  table.add<task_recv>(use, "task_recv([timeout])",
                       "Takes all this task's messages, waiting that long for one.");
}

}  // namespace mood
