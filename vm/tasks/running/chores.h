// The scheduler's work other than turns, which is done one piece at a time between them.
#pragma once

#include <deque>
#include <functional>
#include <utility>

#include "vm/platform/clock.h"

namespace mood {

class Channels;
class Holds;
class Scopes;
class Supervisor;
class World;

// In order of priority, the chores are: actions that were put off until no task is running,
// cancelling released tasks whose scopes have expired, alarms (a timer's beat or a scope's
// timeout), and recycling a waif or anonymous object that nothing holds.
class Chores {
 public:
  struct Needs {
    World& world;
    Channels& channels;
    Scopes& scopes;
    Holds& holds;
    Supervisor& supervisor;
  };

  explicit Chores(Needs needs) : use_(needs) {}

  void defer(std::function<void()> action) { deferred_.push_back(std::move(action)); }
  // When the next chore is due: kAlready if there is one now, and kNever if there is none.
  Microseconds next_due() const;
  // Does one chore. Call it only when next_due() is no later than `now`.
  void do_next(Microseconds now);

 private:
  Microseconds next_alarm() const;
  void finalize_one();

  Needs use_;
  std::deque<std::function<void()>> deferred_;
};

}  // namespace mood
