#include "vm/tasks/waiting/mailboxes.h"

#include <algorithm>
#include <span>
#include <utility>

#include "db/value/list.h"
#include "vm/runtime/too_large.h"
#include "vm/tasks/state/rights.h"
#include "vm/tasks/state/settings.h"
#include "vm/tasks/state/transaction.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {
namespace {

std::span<const MailBatch> batches_of(const Task& task) {
  const bool has_any = task.extras && task.extras->rare;
  return has_any ? task.extras->rare->mail_batches : std::span<const MailBatch>();
}

// Whether the task's innermost call may take this programmer's messages.
[[gnu::always_inline]] inline bool takes_mail_from(const World& world, const Task& task,
                                                   ObjId sender) {
  const ObjId reader = task.top().programmer;
  return reader == sender || (world.is_wizard(sender) && controls(world, reader, task.owner()));
}

[[gnu::always_inline]] inline void append_mail(TaskExtras& extras, ObjId sender, Value&& message) {
  const std::size_t weight = message.weight();
  if (!extras.mailbox.is(Type::List)) {
    extras.mailbox = Value::list_of();
  }
  // This comes first, since a long list may be refused the memory.
  list_append(extras.mailbox, std::move(message));
  std::vector<MailBatch>& batches = extras.rarities().mail_batches;
  if (batches.empty() || batches.back().sender != sender) {
    batches.push_back({.sender = sender});
  }
  ++batches.back().count;
  batches.back().weight += weight;
}

void remove_last_mail(TaskExtras& extras) {
  std::vector<MailBatch>& batches = extras.rare->mail_batches;
  const List& messages = extras.mailbox.as_list();
  batches.back().weight -= messages.items().back().weight();
  if (--batches.back().count == 0) {
    batches.pop_back();
  }
  list_erase(extras.mailbox, messages.size() - 1);
}

}  // namespace

MailBatch Mailboxes::load_for(const World& world, const Task& task, ObjId sender) {
  MailBatch load{.sender = sender};
  for (const MailBatch& batch : batches_of(task)) {
    if (batch.sender == sender || world.is_wizard(batch.sender) || !world.is_wizard(sender)) {
      load.count += batch.count;
      load.weight += batch.weight;
    }
  }
  return load;
}

bool Mailboxes::has_mail(const World& world, const Task& task) {
  const std::span<const MailBatch> batches = batches_of(task);
  return !batches.empty() && std::ranges::any_of(batches, [&](const MailBatch& batch) {
    return takes_mail_from(world, task, batch.sender);
  });
}

void Mailboxes::send(const World& world, Task& task, ObjId sender, Value message) {
  TaskExtras& extras = task.extended();
  append_mail(extras, sender, std::move(message));
  transaction_.on_rollback([&extras] { remove_last_mail(extras); });
  transaction_.changes().touch(task);
  if (task.waits_for(Wait::Kind::Mail) && takes_mail_from(world, task, sender)) {
    waits_.wake(task, Value());
  }
}

[[gnu::always_inline]] inline Value Mailboxes::empty_out(TaskExtras& extras) {
  if (transaction_.is_undoable()) {
    transaction_.on_rollback(
        [&extras, messages = extras.mailbox, batches = std::move(extras.rare->mail_batches)] {
          extras.mailbox = messages;
          extras.rare->mail_batches = batches;
        });
  }
  extras.rare->mail_batches.clear();
  return std::exchange(extras.mailbox, Value());
}

Outcome Mailboxes::take(const TaskSettings& settings, Task& task) {
  const std::span<const MailBatch> batches = batches_of(task);
  if (batches.empty()) {
    return Value::list_of();
  }
  if (batches.size() == 1 && takes_mail_from(settings.world(), task, batches.front().sender) &&
      task.extras->mailbox.weight() <= settings.max_list_weight()) [[likely]] {
    return empty_out(*task.extras);
  }
  return take_some(settings, task);
}

[[gnu::noinline]] Outcome Mailboxes::take_some(const TaskSettings& settings, Task& task) {
  if (!has_mail(settings.world(), task)) {
    return Value::list_of();
  }
  TaskExtras& extras = *task.extras;
  const std::vector<MailBatch> batches = extras.rare->mail_batches;
  const Value messages = empty_out(extras);
  const Value* message = messages.as_list().items().data();
  Value taken = Value::list_of();
  bool is_full = false;
  for (const MailBatch& batch : batches) {
    const bool readable = takes_mail_from(settings.world(), task, batch.sender);
    for (std::size_t index = 0; index < batch.count; ++index, ++message) {
      is_full |= readable && taken.weight() + message->weight() > settings.max_list_weight();
      if (readable && !is_full) {
        list_append(taken, *message);
      } else {
        append_mail(extras, batch.sender, Value(*message));
      }
    }
  }
  return taken.is_true() ? Outcome(std::move(taken)) : Outcome(too_large());
}

}  // namespace mood
