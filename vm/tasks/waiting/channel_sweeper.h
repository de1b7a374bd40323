// Ends the timers that programs have dropped, so that a timeout need not be closed.
//
// A timer that loses a select must go on, since the program may have kept its id and may read it
// at any later time. An id is a plain integer, so the only way to know is to look. A *sweep* takes
// the channels that may be finished with, searches every value in the world for their ids, and ends
// those that it finds nowhere. An integer that equals an id by chance only keeps that channel
// longer, and ids are large enough for that to be rare.
//
// The search cannot see an id that is held outside the world, or as text. So an ordinary sweep
// takes only timers that have been waited for, and never a channel that can still be sent to.
#pragma once

#include <optional>
#include <vector>

#include "vm/tasks/waiting/channels.h"

namespace mood {

class Scopes;
class TaskTable;
class World;

class ChannelSweeper {
 public:
  struct Needs {
    const World& world;
    const TaskTable& tasks;
    const Waits& waits;
    const Scopes& scopes;
    Channels& channels;
    const Timeline& timeline;
  };

  explicit ChannelSweeper(Needs needs) : use_(needs) {}

  // Whether enough timers have gathered to be worth a sweep. The larger the world, the more that
  // takes, so that sweeping costs O(1) for each timer that is made.
  bool is_due() const { return use_.channels.timer_count() >= next_sweep_; }
  // `full_owner` is a programmer who has no room for another channel. Of theirs, the sweep also
  // takes the timers that have come due, and the closed channels that were never drained. Call it
  // from a builtin, as part of the running task's transaction.
  void sweep(std::optional<ObjId> full_owner);

 private:
  static constexpr std::size_t kFewestNewTimers = 64;

  std::vector<Int> candidates(std::optional<ObjId> full_owner) const;
  // Returns the work that the search took.
  std::size_t end_unnamed(std::vector<Int> ids);

  Needs use_;
  std::size_t next_sweep_ = kFewestNewTimers;  // A count of timers.
};

}  // namespace mood
