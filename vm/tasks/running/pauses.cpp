#include "vm/tasks/running/pauses.h"

#include <string>
#include <utility>

#include "vm/runtime/builtin_table.h"
#include "vm/tasks/accounting/admission.h"
#include "vm/tasks/state/rights.h"
#include "vm/tasks/state/settings.h"
#include "vm/tasks/state/task_table.h"
#include "vm/tasks/state/transaction.h"
#include "vm/tasks/waiting/cancellations.h"
#include "vm/tasks/waiting/mailboxes.h"
#include "vm/tasks/waiting/scopes.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {

Result Pauses::pause(const Call& call, Pause pause) {
  Task& task = *use_.tasks.running;
  const ObjId account = pause.account.value_or(task.top().programmer);
  if (const std::optional<AbortReason> refusal = use_.admission.refusal_of_wait(task)) {
    return Result::aborted(*refusal);
  }
  if (task.cancelled) {
    if (owes_interrupt(call.world(), task, account)) {
      settle_interrupts(call.world(), task, account);
      use_.transaction.commit();
      return Error::Intrpt;
    }
    // A task that goes on waiting after it was cancelled would keep its scope from ever ending.
    const Scope* scope = use_.scopes.find(task.scope());
    if (scope != nullptr && scope->phase != Scope::Phase::Open &&
        may_stop(call.world(), scope->programmer, task, account)) {
      return Result::aborted(AbortReason::Killed);
    }
  }
  if (!pause.account && !use_.admission.admits_task(account)) {
    return pause.explains_limit ? call.raise(TaskSettings::exceeded(Setting::QueuedTaskLimit))
                                : Error::Quota;
  }
  if (pause.wait && !use_.admission.admits_waiter(*pause.wait)) {
    return call.raise(TaskSettings::exceeded(Setting::MaxWaiters));
  }
  use_.transaction.commit();
  TaskExtras& extras = task.extended();
  extras.last_owner = task.owner();
  extras.wake = std::move(pause.wake);
  extras.wait = std::move(pause.wait);
  task.state = pause.state;
  task.account = account;
  use_.waits.park_for(task, pause.seconds);
  return Result(Result::Kind::Suspended);
}

Result Pauses::wait_outside(const Call& call, ExternalWait wait, WaitTicket& ticket) {
  auto made = make_ref<Wait>(wait.reading_from ? Wait::Kind::Reading : Wait::Kind::External);
  made->description =
      wait.description.empty() ? std::string(call.builtin().name) : std::move(wait.description);
  made->abandoned = std::move(wait.abandoned);
  Result result = pause(call, {.state = TaskState::Waiting,
                               .seconds = wait.timeout_seconds,
                               .wake = std::move(wait.at_timeout),
                               .wait = std::move(made),
                               .account = wait.reading_from});
  if (result.kind == Result::Kind::Suspended) {
    ticket = {use_.tasks.running->id, use_.tasks.running->order};
  }
  return result;
}

Task* Pauses::holder_of(WaitTicket ticket) const {
  Task* task = use_.tasks.find(ticket.task);
  return task != nullptr && task->waits_outside() && task->order == ticket.serial ? task : nullptr;
}

void Pauses::dequeue(Task& task) {
  use_.waits.detach(task);
  if (task.waits_outside()) {  // It has timed out.
    use_.waits.abandon(task);
    use_.transaction.commit();
  }
  if (task.stored) {
    use_.transaction.changes().touch(task);
  }
}

Outcome Pauses::take_answer(Task& task) {
  TaskExtras& extras = task.extended();
  const Ref<Wait> wait = std::move(extras.wait);
  Outcome answer = std::exchange(extras.wake, Value());
  if (!wait || !wait->answers_late()) {
    return answer;
  }
  return wait->kind == Wait::Kind::Mail ? use_.mailboxes.take(use_.scopes.settings(), task)
                                        : use_.scopes.report(wait->cases.front().key.target, task);
}

}  // namespace mood
