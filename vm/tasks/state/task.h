// The scheduler's record of one task. A million may be queued, so whatever is rare lies apart.
#pragma once

#include <functional>
#include <list>
#include <memory>
#include <string>
#include <vector>

#include "vm/runtime/fiber.h"
#include "vm/tasks/state/heap.h"
#include "vm/tasks/state/reports.h"

namespace mood {

// Ids fit 32 bits, as other servers need when they read a dump.
using TaskId = std::int32_t;
constexpr TaskId kLeastTaskId = -INT32_MAX;

// Something that tasks queue up for.
struct WaitKey {
  // Stored tasks hold these numbers.
  enum class Kind : std::uint8_t { Join = 0, Receive = 1, Send = 2, Scope = 3 };

  auto operator<=>(const WaitKey&) const = default;

  Kind kind = Kind::Join;
  Int target = 0;  // A task, a channel or a scope.
};

struct WaitCase {
  WaitKey key;
  Value value;  // What a Send offers.
};

// What a task waits for, other than time. It never changes once the wait has begun.
struct Wait : Shared {
  // Stored tasks hold these numbers.
  enum class Kind : std::uint8_t {
    Single = 0,      // For its one case, whose outcome it returns.
    Select = 1,      // For any case; it returns that case's position too.
    RoundRobin = 2,  // The same, and the next select begins after that case.
    Mail = 3,        // For a message.
    Scope = 4,       // For its one case: a scope with no child left.
    External = 5,    // See ExternalWait.
    Reading = 6,     // The same, for a line.
  };

  explicit Wait(Kind wait_kind) : kind(wait_kind) {}

  // Whether its answer is made when the task next runs, so as to be complete.
  bool answers_late() const { return kind == Kind::Mail || kind == Kind::Scope; }
  bool is_external() const { return kind == Kind::External || kind == Kind::Reading; }

  Kind kind;
  std::vector<WaitCase> cases;
  std::string description;
  std::function<void()> abandoned;
};

// How a task ended.
struct TaskOutcome {
  TaskId id = 0;
  Ending ending = Ending::Returned;
  Value value;  // As in TaskResult.
  ObjId owner = kNothing;
};

enum class TaskState : std::uint8_t {
  Created,    // Forked, and not begun.
  Suspended,  // In suspend().
  Resumed,    // The same, after resume(). Another resume() replaces the value.
  Waiting,    // In a Wait.
  Woken,      // It has its answer, and awaits its turn.
  Running,
};

struct TaskExtras {
  ObjId first_owner = kNothing;  // The programmer that it began as.
  Int ticks = 0;                 // Used before the present run.
  Microseconds time = 0;
  Value local = Value::none();

  Outcome wake;  // How its wait ends, unless something comes before it is due.
  Ref<Wait> wait;
  std::uint32_t next_case = 0;  // Where a round-robin select begins.

  Value mailbox;                // A list, or 0.
  std::list<TaskOutcome> kept;  // Of its named forks, oldest first.
  Int scope = 0;                // The one that it belongs to.
  Int place_in_scope = 0;
  Int innermost_scope = 0;  // The last that it opened, or else the one that it belongs to.
  std::function<void(const TaskResult&)> on_end;
};

// As a HeapNode, its key is when it is due, and its order when it began to wait.
struct Task : HeapNode {
  Microseconds due() const { return key; }
  ObjId first_owner() const { return extras ? extras->first_owner : account; }
  Int scope() const { return extras ? extras->scope : 0; }
  Int innermost_scope() const { return extras ? extras->innermost_scope : 0; }
  // Null unless it is Waiting.
  const Wait* wait() const { return state == TaskState::Waiting ? extras->wait.get() : nullptr; }
  bool waits_for(Wait::Kind wait_kind) const {
    return wait() != nullptr && wait()->kind == wait_kind;
  }
  bool waits_outside() const { return wait() != nullptr && wait()->is_external(); }

  const Activation& root() const {
    return body ? static_cast<const Activation&>(body->origin()) : fiber->root();
  }
  const Activation& top() const {
    return body ? static_cast<const Activation&>(body->origin()) : fiber->top();
  }

  TaskExtras& extended() {
    if (!extras) {
      extras = std::make_unique<TaskExtras>();
      extras->first_owner = account;
    }
    return *extras;
  }

  std::uint32_t change_place = kNowhere;  // See ChangeSet.
  TaskId id = 0;
  TaskId parent = 0;
  // Whose queue it is in: its top frame's programmer, or the player that it reads from.
  ObjId account = kNothing;
  Closure::Pointer body;  // Until it begins.
  std::unique_ptr<Fiber> fiber;
  std::unique_ptr<TaskExtras> extras;
  int fork_line = 0;
  TaskState state = TaskState::Created;
  TaskKind kind = TaskKind::Forked;
  bool named : 1 = false;
  bool cancelled : 1 = false;
  bool owes_interrupt : 1 = false;  // It was cancelled, and has yet to get E_INTRPT.
  bool stored : 1 = false;
};

}  // namespace mood
