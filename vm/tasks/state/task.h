// The scheduler's record of one task.
//
// This folder holds the data that the scheduler's other parts work on. A task that is not running
// is *due* at the moment from which it may run: when its delay or timeout ends, or when it is
// woken. One that waits with no timeout is due at kNever. Moments are on the Timeline (timeline.h),
// which never goes back. A million tasks may be queued, so a Task is small, and whatever a plain
// fork does not need lies apart in TaskExtras. TaskTable (task_table.h) owns the tasks.
//
// A *commit point* is where a transaction ends: a task's end, a `fork`, or any call that makes the
// task wait, commit() among them. Until then, a rollback can undo what the running task has done to
// the world, to other tasks and to its output (transaction.h). An effect that could not be undone
// is put off as a *promise*: an action that runs at the next commit, and that a rollback discards.
// The *audience* is whatever holds the players' connections (connections.h). It is told of each
// commit and rollback, so that it can keep or drop the output.
//
// change_set.h lists what the store has yet to be given, settings.h reads the limits on tasks,
// rights.h says who may do what to a task, and reports.h and task_options.h hold the types that the
// scheduler shares with its owner.
#pragma once

#include <functional>
#include <list>
#include <map>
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

// Something that tasks wait in line for: a task's end (Join), a value from a channel (Receive),
// room in a channel (Send), or a scope with no child left (Scope).
struct WaitKey {
  // Stored tasks hold these numbers, so they must not change.
  enum class Kind : std::uint8_t { Join = 0, Receive = 1, Send = 2, Scope = 3 };

  auto operator<=>(const WaitKey&) const = default;

  Kind kind = Kind::Join;
  Int target = 0;  // A task, a channel or a scope.
};

// One of the things that a Wait is for.
struct WaitCase {
  WaitKey key;
  Value value;  // What a Send offers.
};

// What a task waits for, other than time. It never changes once the wait has begun.
struct Wait : Shared {
  // Stored tasks hold these numbers, so they must not change.
  enum class Kind : std::uint8_t {
    Single = 0,      // For its one case, whose outcome it returns.
    Select = 1,      // For any case; it returns that case's position too.
    RoundRobin = 2,  // Like Select, and the task's next such select begins after that case.
    Mail = 3,        // For a message.
    Scope = 4,       // For its one case: a scope with no child left.
    External = 5,    // See ExternalWait.
    Reading = 6,     // Like External, for input from a connection.
  };

  explicit Wait(Kind wait_kind) : kind(wait_kind) {}

  // Whether the wait's answer is made only when the task next runs, rather than when it is woken,
  // so that the answer includes whatever happens in between.
  bool answers_late() const { return kind == Kind::Mail || kind == Kind::Scope; }
  bool is_external() const { return kind == Kind::External || kind == Kind::Reading; }

  Kind kind;
  std::vector<WaitCase> cases;
  std::string description;  // These two are for an external wait. See ExternalWait.
  std::function<void()> abandoned;
};

// How a task ended.
struct TaskOutcome {
  TaskId id = 0;
  Ending ending = Ending::Returned;
  Value value;             // As in TaskResult.
  ObjId owner = kNothing;  // See Task::owner().
};

// One programmer's wish that a task should stop.
struct Cancellation {
  ObjId by = kNothing;
  bool owed = false;  // The task has yet to get E_INTRPT for it.
};

// Neighbouring messages in a mailbox that one programmer sent.
struct MailBatch {
  ObjId sender = kNothing;
  std::size_t count = 0;
  std::size_t weight = 0;
};

enum class TaskState : std::uint8_t {
  Created,    // Forked, and not begun.
  Suspended,  // In suspend().
  Resumed,    // In suspend(), and made due by resume(). Another resume() replaces the value.
  Waiting,    // In a Wait.
  Woken,      // It has its answer, and awaits its turn.
  Running,
};

// The parts of a task that even a task that has waited seldom needs.
struct RareExtras {
  std::vector<Cancellation> cancellations;  // At most one for each programmer.
  std::vector<MailBatch> mail_batches;      // Who sent the messages in the mailbox, oldest first.

  // How many of TaskExtras::kept each programmer owns. It is empty until that list overflows.
  std::map<ObjId, std::size_t> kept_counts;
  // TaskExtras::kept as the store was last given it, or 0. Once this list is full, each new outcome
  // overwrites the one at `oldest_kept`, so that the store sees one item change.
  Value kept_form;
  std::size_t oldest_kept = 0;
};

// The parts of a task that are allocated only when one of them is first needed.
struct TaskExtras {
  // The rare parts, which are made if there are none.
  RareExtras& rarities() {
    if (!rare) {
      rare = std::make_unique<RareExtras>();
    }
    return *rare;
  }

  ObjId first_owner = kNothing;  // The programmer that the task began as.
  ObjId last_owner = kNothing;   // Task::owner() at the task's latest wait.
  Int ticks = 0;                 // The ticks and time used before the present run.
  Microseconds time = 0;
  Value local = Value::none();  // Task-local storage.

  // What the builtin that the task waits in will return or raise. At first this is the answer for a
  // timeout, and waking the task replaces it.
  Outcome wake;
  Ref<Wait> wait;
  std::uint32_t next_case = 0;  // Where a round-robin select begins.
  std::uint32_t newly_kept =
      0;  // How many outcomes have joined the end of `kept` since it was stored.

  Value mailbox;                // A list of messages, or 0.
  std::list<TaskOutcome> kept;  // The outcomes of its named forks, oldest first.
  Int scope = 0;                // The scope that the task belongs to, or 0.
  Int place_in_scope = 0;       // Its position in that scope's order of forking.
  Int innermost_scope = 0;      // The last scope that it opened and has not left, or else `scope`.
  std::function<void(const TaskResult&)> on_end;
  std::unique_ptr<RareExtras> rare;
};

// As a HeapNode, a task's `key` is the moment when it is due. Its `order` is a serial number that
// it is given when it begins to wait, so that ties go to the task that has waited longest.
struct Task : HeapNode {
  Microseconds due() const { return key; }
  ObjId first_owner() const { return extras ? extras->first_owner : account; }
  Int scope() const { return extras ? extras->scope : 0; }
  Int innermost_scope() const { return extras ? extras->innermost_scope : 0; }
  // Null unless the task's state is Waiting.
  const Wait* wait() const { return state == TaskState::Waiting ? extras->wait.get() : nullptr; }
  bool waits_for(Wait::Kind wait_kind) const {
    return wait() != nullptr && wait()->kind == wait_kind;
  }
  bool waits_outside() const { return wait() != nullptr && wait()->is_external(); }

  // The task's outermost and innermost calls. Before it begins, both are the call that forked it.
  const Activation& root() const {
    return body ? static_cast<const Activation&>(body->origin()) : fiber->root();
  }
  const Activation& top() const {
    return body ? static_cast<const Activation&>(body->origin()) : fiber->top();
  }

  // The programmer of the outermost call, whose result is the task's. It differs from first_owner()
  // only after a wizard's set_task_perms() there.
  ObjId owner() const {
    if (body || fiber) {
      return root().programmer;
    }
    return extras ? extras->last_owner : account;
  }

  // The task's extras, which are made if it has none.
  TaskExtras& extended() {
    if (!extras) {
      extras = std::make_unique<TaskExtras>();
      extras->first_owner = account;
      extras->last_owner = account;
    }
    return *extras;
  }

  std::uint32_t change_place = kNowhere;  // Its index in ChangeSet::tasks.
  TaskId id = 0;
  TaskId parent = 0;
  // Whose account in the RunQueue holds the task: that of its top frame's programmer, or of the
  // player that it reads from.
  ObjId account = kNothing;
  Closure::Pointer body;  // A fork has this until it begins, and `fiber` from then on.
  std::unique_ptr<Fiber> fiber;
  std::unique_ptr<TaskExtras> extras;
  int fork_line = 0;  // The line of the `fork` statement that made it.
  TaskState state = TaskState::Created;
  TaskKind kind = TaskKind::Forked;
  bool named : 1 = false;      // Made by `fork name (...)`, so its parent keeps its outcome.
  bool cancelled : 1 = false;  // Its RareExtras hold at least one Cancellation.
  bool stored : 1 = false;     // The store has been given a row for it.
};

}  // namespace mood
