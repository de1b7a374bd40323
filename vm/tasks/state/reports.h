// What the scheduler tells its owner about tasks: how they ended, and where they stand.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/value/value.h"
#include "vm/platform/clock.h"

namespace mood {

// What made a task: a typed line, the server (a login or a hook), the control socket, or `fork`.
// All but a forked task begin with the foreground budget, `fg_ticks` and `fg_seconds`.
enum class TaskKind : std::uint8_t { Command, Server, Verb, Forked };

// How a task ended. Ticks, Seconds, Memory and Disk mean that it ran out of them.
enum class Ending : std::uint8_t {
  Returned,
  Error,
  Ticks,
  Seconds,
  Killed,
  Cancelled,
  Rollback,
  Memory,
  Disk
};
constexpr std::size_t kEndingCount = static_cast<std::size_t>(Ending::Disk) + 1;

// Why a task is held: deaths were counted against it, or against several other tasks of its owner,
// or the world was started with all its tasks held.
enum class HoldReason : std::uint8_t { Deaths, Owner, Start };

std::string_view name_of(HoldReason reason);  // "deaths"
std::string_view name_of(TaskKind kind);      // "command"
std::string_view name_of(Ending ending);      // "ticks"

struct TaskResult {
  bool is_waiting() const { return !ending.has_value(); }
  bool returned() const { return ending == Ending::Returned; }

  Int id = 0;
  std::optional<Ending> ending;  // Nothing while the task waits.
  // What the task returned; after an error, {code, message, value}; otherwise 0.
  Value value;
  Value traceback;              // After an error or an exhausted limit, a list of lines.
  Value local = Value::none();  // Its task-local storage, if it ended and had any.
};

// One task, as an operator is shown it. The string_views refer to literals, so they never dangle.
struct TaskSummary {
  Int id = 0;
  std::string_view kind;
  std::string_view state;  // "created", "waiting", "suspended" or "running"
  std::string waiting_for;
  std::optional<double> due;  // Seconds since 1970.
  ObjId owner = kNothing;
  ObjId player = kNothing;
  ObjId object = kNothing;  // The object that holds the verb; kNothing if it is anonymous.
  std::string verb;
  int line = 0;
  Int ticks = 0;
  Microseconds time = 0;
};

// The time used by the tasks that began in one verb.
struct VerbCost {
  ObjId object = kNothing;
  std::string verb;
  Int runs = 0;
  Int ticks = 0;
  Microseconds time = 0;
};

// The count, sum and maximum of a series of delays.
struct Latency {
  void add(Microseconds sample) {
    ++count;
    total += sample;
    longest = sample > longest ? sample : longest;
  }

  Int count = 0;
  Microseconds total = 0;
  Microseconds longest = 0;
};

// Totals since the server started.
struct TaskTotals {
  Int forks = 0;
  Int runs = 0;
  Int ticks = 0;
  Microseconds time = 0;
  std::array<Int, kEndingCount> endings{};  // By Ending.
  Latency scheduling_delay;                 // From when a task was due to when it ran.
  Latency commit_latency;                   // As the store's owner reports it.
};

struct SchedulerStatus {
  // Tasks by state.
  Int created = 0;
  Int waiting = 0;
  Int suspended = 0;
  Int running = 0;
  Int unreadable = 0;  // Stored tasks that could not be restored.
  Int held = 0;        // These are also counted by their states.
  // Queue depths.
  Int ready = 0;
  Int ready_inputs = 0;
  Int jobs = 0;
  Int channels = 0;
  Int scopes = 0;
  Int kept_outcomes = 0;
  Int disk_room = 0;  // The bytes that the world's file may still take from any but wizards.

  TaskTotals totals;
  std::vector<VerbCost> costliest_verbs;  // The costliest first.
};

}  // namespace mood
