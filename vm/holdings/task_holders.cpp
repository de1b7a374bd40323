#include "vm/holdings/task_holders.h"

#include <span>
#include <string>
#include <variant>

#include "db/world/world.h"
#include "vm/holdings/footprint.h"
#include "vm/holdings/tally.h"
#include "vm/tasks/state/task.h"
#include "vm/tasks/waiting/channels.h"
#include "vm/tasks/waiting/scopes.h"

namespace mood::holdings {
namespace {

// A task's entry in the run queue, and its two or three slots in the table of tasks.
constexpr std::size_t kTaskEntryBytes = sizeof(Heap::Entry) + (4 * sizeof(void*));
// What a std::deque allocates even when it is empty.
constexpr std::size_t kEmptyDequeBytes = 576;

std::span<const Frame> frames_of(const Task& task) {
  return task.fiber ? task.fiber->frames() : std::span<Frame>();
}

// The registers of all the frames, which lie end to end, or the variables of a fork yet to begin.
std::span<const Value> variables_of(const Task& task) {
  if (task.body) {
    return task.body->variables();
  }
  const std::span<const Frame> frames = frames_of(task);
  if (frames.empty()) {
    return {};
  }
  const Frame& top = frames.back();
  return {frames.front().registers, top.registers + top.routine->program.register_count};
}

ObjId owner_of(const World& world, const Task& task) {
  for (const Frame& frame : frames_of(task)) {
    if (!world.is_wizard(frame.programmer)) {
      return frame.programmer;
    }
  }
  return task.root().programmer;
}

double context_share(const Ref<CommandContext>& context) {
  if (!context) {
    return 0;
  }
  double bytes = allocated(sizeof(CommandContext));
  for (const Value& value : context->values) {
    bytes += block_share(value);
  }
  return bytes / context->refs;
}

// It leaves out `self`, which may be a list or a map.
double activation_bytes(const Activation& activation) {
  return routine_share(*activation.routine) + block_share(activation.verb);
}

// The task's own records, without the values in them.
double record_bytes(const Task& task) {
  double bytes = allocated(sizeof(Task)) + kTaskEntryBytes;
  if (task.body) {
    const ForkOrigin& origin = task.body->origin();
    bytes += allocated(sizeof(Closure) + task.body->variables().size_bytes());
    bytes += (allocated(sizeof(ForkOrigin)) + activation_bytes(origin) + block_share(origin.self) +
              context_share(origin.context)) /
             origin.refs;
  } else {
    bytes += allocated(task.fiber->memory_bytes()) + context_share(task.fiber->context);
  }
  if (task.extras) {
    bytes += allocated(sizeof(TaskExtras));
    if (const Ref<Wait>& wait = task.extras->wait) {
      bytes += allocated(sizeof(Wait)) + allocated(wait->cases);
    }
  }
  return bytes;
}

// Counts one task. A task can gain its fiber or its extras between two steps, so each function has
// the same sections whether or not the task has them.
class TaskCounter {
 public:
  TaskCounter(Tally& tally, const World& world, const Task& task)
      : tally_(tally), task_(task), owner_(owner_of(world, task)) {}

  bool count(const Scopes& scopes) {
    const bool has_rarities = task_.extras && task_.extras->rare;
    return count_frames() && count_extras() && charge(Place::Tasks, "task ") &&
           count_value(task_.extras ? &task_.extras->mailbox : nullptr) &&
           charge(Place::Mailboxes, "mailbox of task ") && count_kept_outcomes() &&
           count_value(has_rarities ? &task_.extras->rare->kept_form : nullptr) &&
           charge(Place::Outcomes, "outcomes kept for task ") && count_scopes(scopes);
  }

 private:
  bool count_value(const Value* value) {
    return tally_.section([&] { return value == nullptr || tally_.add(*value); });
  }

  bool charge(Place place, const char* title) {
    return tally_.once(
        [&] { tally_.charge(owner_, place, [&] { return title + std::to_string(task_.id); }); });
  }

  bool count_frames() {
    const auto count_variable = [&](const Value& value) { return tally_.add(value); };
    const auto count_frame = [&](const Frame& frame) {
      return tally_.add(frame.self, activation_bytes(frame));
    };
    const auto count_continuation = [&](const Frame& frame) {
      return !frame.continuation ||
             tally_.add(frame.continuation->step.state, allocated(sizeof(Continuation)));
    };
    return tally_.once([&] { tally_.add_bytes(record_bytes(task_)); }) &&
           tally_.each(variables_of(task_), count_variable) &&
           tally_.each(frames_of(task_), count_frame) &&
           tally_.each(frames_of(task_), count_continuation);
  }

  // Task-local storage, the answer that the task will wake with, and what it is waiting to send.
  bool count_extras() {
    const TaskExtras* extras = task_.extras.get();
    const Outcome* wake = extras != nullptr ? &extras->wake : nullptr;
    const Raised* raised = std::get_if<Raised>(wake);
    const std::span<const WaitCase> cases =
        extras != nullptr && extras->wait ? extras->wait->cases : std::span<const WaitCase>();
    return count_value(extras != nullptr ? &extras->local : nullptr) &&
           count_value(raised != nullptr ? &raised->value : std::get_if<Value>(wake)) &&
           count_value(raised != nullptr ? &raised->code : nullptr) &&
           count_value(raised != nullptr ? &raised->message : nullptr) &&
           tally_.each(cases, [&](const WaitCase& each) { return tally_.add(each.value); });
  }

  bool add_outcome(const TaskOutcome& outcome) {
    return tally_.add(outcome.value, allocated(kNodeBytes + sizeof(TaskOutcome)));
  }

  bool count_kept_outcomes() {
    if (!task_.extras) {
      return tally_.once([] {});
    }
    return tally_.each(task_.extras->kept,
                       [&](const TaskOutcome& outcome) { return add_outcome(outcome); });
  }

  // The number of sections varies here, which is harmless because no other follows.
  bool count_scopes(const Scopes& scopes) {
    for (const Scope* scope = scopes.opened_by(task_); scope != nullptr && scope->owner == task_.id;
         scope = scopes.find(scope->outer)) {
      const auto count_record = [&] {
        tally_.add_bytes(allocated(kNodeBytes + sizeof(Scope)) +
                         allocated(scope->live.size() * (kNodeBytes + (2 * sizeof(Int)))));
      };
      if (!tally_.each_by_key(scope->ended,
                              [&](const TaskOutcome& outcome) { return add_outcome(outcome); }) ||
          !tally_.once(count_record) || !charge(Place::Outcomes, "scope of task ")) {
        return false;
      }
    }
    return true;
  }

  Tally& tally_;
  const Task& task_;
  ObjId owner_;
};

}  // namespace

bool count_task(Tally& tally, const World& world, const Scopes& scopes, const Task& task) {
  return TaskCounter(tally, world, task).count(scopes);
}

bool count_channel(Tally& tally, const Channel& channel) {
  const auto count_message = [&](const Value& value) { return tally.add(value, sizeof(Value)); };
  const auto count_record = [&] {
    tally.add_bytes(allocated(kNodeBytes + sizeof(Channel)) + kEmptyDequeBytes);
    tally.charge(channel.owner, Place::Channels,
                 [&] { return "channel " + std::to_string(channel.id); });
  };
  return tally.each(channel.values, count_message) && tally.once(count_record);
}

}  // namespace mood::holdings
