#include "vm/builtins/tasks/coordinator.h"

#include <algorithm>
#include <string>

#include "db/value/compare.h"
#include "db/value/list.h"
#include "db/value/print.h"
#include "vm/builtins/tasks/task_access.h"
#include "vm/runtime/too_large.h"
#include "vm/tasks/running/pauses.h"
#include "vm/tasks/state/settings.h"
#include "vm/tasks/state/task_table.h"
#include "vm/tasks/waiting/cancellations.h"
#include "vm/tasks/waiting/channels.h"
#include "vm/tasks/waiting/deadlock.h"
#include "vm/tasks/waiting/kept_outcomes.h"

namespace mood {
namespace {

constexpr std::size_t kMostTasksInMessage = 10;

std::string describe(const Task& task, const Value& site) {
  std::string text = "task " + std::to_string(task.id);
  if (site.is_true()) {
    const List& parts = site.as_list();
    text += " (forked at " + to_display(parts[0]) + ":" + to_display(parts[1]) + ", line " +
            to_display(parts[2]) + ")";
  }
  return text;
}

// Raises E_INVARG for a cycle of tasks that wait for one another. The error's value lists {id, fork
// site} for each of them, as far as one list can hold.
Result refuse_deadlock(const Call& call, const std::vector<const Task*>& cycle) {
  std::string message = "Deadlock: ";
  Value members = Value::list_of();
  for (const Task* task : cycle) {
    const Value site = fork_site(call, *task);
    Value member = Value::list_of({task->id, site});
    if (members.weight() + member.weight() > call.limits().max_list_weight) {
      break;
    }
    if (members.as_list().size() < kMostTasksInMessage) {
      message += describe(*task, site) + " waits for ";
    }
    list_append(members, std::move(member));
  }
  if (cycle.size() > std::min(members.as_list().size(), kMostTasksInMessage)) {
    message += "others that wait for ";
  }
  return call.raise(Error::InvArg, message + "task " + std::to_string(cycle.front()->id), members);
}

}  // namespace

Task& Coordinator::running() const {
  return *use_.tasks.running;
}

Error Coordinator::check_channel(const Call& call, Int id) const {
  if (!use_.channels.was_issued(id)) {
    return Error::InvArg;
  }
  const Channel* channel = use_.channels.find(id);
  // A channel that has ended leaves no record of its owner, and tells anyone that it is closed.
  return channel == nullptr || call.controls(channel->owner) ? Error::None : Error::Perm;
}

Error Coordinator::check(const Call& call, WaitKey key) const {
  if (key.kind == WaitKey::Kind::Join) {
    const TaskOutcome* outcome = use_.kept.find(key.target);
    if (outcome != nullptr) {
      return call.controls(outcome->owner) ? Error::None : Error::Perm;
    }
    const Task* task = use_.tasks.find(key.target);
    if (task == nullptr) {
      return Error::InvArg;
    }
    return may_join(call, *task) ? Error::None : Error::Perm;
  }
  const Error error = check_channel(call, key.target);
  const Channel* channel =
      key.kind == WaitKey::Kind::Send ? use_.channels.find(key.target) : nullptr;
  return error == Error::None && channel != nullptr && channel->is_timer ? Error::InvArg : error;
}

Result Coordinator::refuse_target(const Call& call, Error error, WaitKey key,
                                  Culprit culprit) const {
  const bool is_task = key.kind == WaitKey::Kind::Join;
  const std::string target = (is_task ? "task " : "channel ") + std::to_string(key.target);
  std::string problem = "there is no " + target;
  if (error == Error::Perm) {
    problem = target + " belongs to another programmer";
  } else if (is_task) {
    problem += ", and no outcome is kept for it";
  } else if (use_.channels.find(key.target) != nullptr) {
    problem = target + " is a timer, which cannot be sent to";
  }
  return refuse(call, error, culprit, problem);
}

std::optional<Value> Coordinator::attempt(const WaitCase& wait_case, std::size_t added_weight) {
  const auto [kind, target] = wait_case.key;
  if (kind == WaitKey::Kind::Join) {
    const TaskOutcome* outcome = use_.kept.find(target);
    if (outcome == nullptr) {
      return std::nullopt;
    }
    const Value answer = answers_.ended(*outcome);
    const bool fits = answer.weight() + added_weight <= use_.settings.max_list_weight();
    return fits ? answer : Value(Error::Quota);
  }
  return kind == WaitKey::Kind::Send
             ? use_.channels.try_send(target, wait_case.value, use_.settings)
             : use_.channels.try_receive(target, use_.settings);
}

Result Coordinator::wait(const Call& call, Ref<Wait> wait, std::optional<double> timeout,
                         Value at_timeout) {
  if (timeout == 0) {
    return at_timeout;
  }
  // A cancelled task that has yet to get its E_INTRPT gets it from pause() and does not wait, so it
  // cannot deadlock.
  if (!timeout &&
      !(running().cancelled && owes_interrupt(call.world(), running(), call.programmer()))) {
    if (const auto cycle = find_deadlock(running(), *wait, use_.tasks, use_.waits, use_.scopes);
        !cycle.empty()) {
      return refuse_deadlock(call, cycle);
    }
  }
  for (const WaitCase& wait_case : wait->cases) {
    if (wait_case.key.kind == WaitKey::Kind::Receive) {
      use_.channels.begin_waiting(wait_case.key.target);
    }
  }
  return use_.pauses.pause(call, {.state = TaskState::Waiting,
                                  .seconds = timeout,
                                  .wake = std::move(at_timeout),
                                  .wait = std::move(wait),
                                  .explains_limit = true});
}

Result Coordinator::await(const Call& call, WaitCase wait_case,
                          const std::optional<Number>& timeout) {
  if (const Error error = check(call, wait_case.key); error != Error::None) {
    return refuse_target(call, error, wait_case.key, Culprit::argument(1));
  }
  if (is_negative(timeout)) {
    return refuse_negative(call, call.args().size(), "timeout");
  }
  if (std::optional<Value> outcome = attempt(wait_case)) {
    return outcome->is(Type::Err) ? refuse_size(call) : Result(std::move(*outcome));
  }
  auto single = make_ref<Wait>(Wait::Kind::Single);
  single->cases.push_back(std::move(wait_case));
  return wait(call, std::move(single), seconds_in(timeout), answers_.timeout());
}

Result finish_without_waiting(const Call& call, Outcome answer) {
  return is_too_large(answer) ? refuse_size(call) : call.finish(std::move(answer));
}

bool is_word(const Call& call, const Value& value, std::string_view word) {
  return value.is(Type::Str) && value.view().size() == word.size() &&
         (value.view() == word || equal(value, word, call.text()));
}

}  // namespace mood
