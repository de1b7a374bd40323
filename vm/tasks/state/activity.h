// Keeps a record of what is running that can be read after the process has died.
//
// The *activity* is plain bytes, which the server keeps in a file that it has mapped into memory.
// So writing it takes no system call, and it outlasts any death of the process. Whoever reads it
// after a death must not trust it.
//
// The task that was running may never have been stored. What the next start runs again is then the
// stored task or the hook that led to it. So the activity also has a table of the tasks that have
// lately forked, in which each names its *origin*: the nearest task above it that had been given
// to the store, or the hook that began its line.
#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "vm/tasks/state/task.h"

namespace mood {

// Something that each start would run again, and that a death can be counted against.
struct Suspect {
  // Stored worlds hold these numbers, so they must not change.
  enum class Kind : std::int32_t {
    Nothing = 0,
    Task = 1,             // The stored task whose id is `number`.
    ServerStarted = 2,    // #0:server_started.
    LostConnections = 3,  // The calls of user_disconnected that a start makes.
    Recycling = 4,        // The `recycle` verbs of the waifs and anonymous objects of one owner.
  };

  auto operator<=>(const Suspect&) const = default;
  bool is_hook() const { return kind > Kind::Task && kind <= Kind::Recycling; }

  Kind kind = Kind::Nothing;
  std::int32_t number = 0;
};

// The start of a text, in place.
struct ShortText {
  static constexpr std::size_t kMostBytes = 120;

  void assign(std::string_view text);
  std::string_view view() const;

  std::uint32_t size = 0;
  std::array<char, kMostBytes> bytes{};
};

struct Activity {
  enum class Stage : std::uint32_t {
    Resting,  // No task is running, and all that tasks have done is stored.
    Running,
    Ran,  // The run is over, and may not be stored yet.
  };

  // The latest run, and the verb that it began or woke in.
  struct Run {
    Stage stage = Stage::Resting;
    TaskId task = 0;
    TaskId parent = 0;
    ObjId player = kNothing;
    ObjId owner = kNothing;
    ObjId definer = kNothing;
    ShortText verb;
  };

  struct Forker {
    TaskId id = 0;
    std::uint32_t was_stored = 0;
    Suspect origin;
  };
  static constexpr std::size_t kForkers = 2048;

  // A task has one place in the table, and takes it over from whichever task had it.
  static std::size_t place_of(TaskId id) { return static_cast<std::uint32_t>(id) % kForkers; }
  // The origin of a task that `parent` forked.
  Suspect origin_below(TaskId parent) const;
  // The latest run's task, then its origin, then that one's origin, and so on.
  std::vector<Suspect> lineage() const;

  Run run;
  std::array<Forker, kForkers> forkers{};
};

class ActivityRecorder {
 public:
  // Until this is called, the activity is kept where nobody reads it.
  void keep_in(Activity& place);

  void begin_run(const Task& task) {
    const Activation& top = task.fiber->top();
    Activity::Run& run = activity_->run;
    run.task = task.id;
    run.parent = task.parent;
    run.player = top.player;
    run.owner = top.programmer;
    run.definer = top.definer.is(Type::Obj) ? top.definer.as_obj() : kNothing;
    if (const Value& names = top.routine->verb_names;
        !names.is(Type::Str) || &names.block() != &verb_.block()) {
      note_verb(names);
    }
    // The process can die between any two instructions, so the stage is written last.
    std::atomic_signal_fence(std::memory_order_release);
    run.stage = Activity::Stage::Running;
  }
  void end_run() { activity_->run.stage = Activity::Stage::Ran; }

  // Call it when a task that is not a fork is made.
  void note_birth(TaskId id) {
    if (cause_.kind != Suspect::Kind::Nothing) {
      add_forker(id, cause_);
    }
  }
  // Call it when the running task forks.
  void note_fork(const Task& parent) {
    Activity::Forker& forker = activity_->forkers[Activity::place_of(parent.id)];
    if (forker.id != parent.id) {
      forker = {.id = parent.id, .origin = activity_->origin_below(parent.parent)};
    }
    forker.was_stored = parent.stored ? 1 : 0;
  }

  // These two call `start`, and note the origin of the tasks that it starts: a hook, or the task
  // that ran last.
  void on_behalf_of(Suspect cause, const std::function<void()>& start);
  void on_behalf_of_last_run(const std::function<void()>& start);

 private:
  void note_verb(const Value& names);
  // Does nothing if the task is in the table already.
  void add_forker(TaskId id, Suspect origin);

  std::unique_ptr<Activity> unread_ = std::make_unique<Activity>();
  Activity* activity_ = unread_.get();
  Value verb_ = "";  // The string that `run.verb` was copied from.
  Suspect cause_;
};

}  // namespace mood
