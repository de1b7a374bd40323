// The rule by which whoever has lately used the least time gets the next turn.
#pragma once

#include <algorithm>

#include "vm/platform/clock.h"

namespace mood {

// Each contender, an account or an input source, keeps its own *usage*: the time that its turns
// have taken, on a scale that all share. The *floor* is the priority of the contender that was
// served last. A usage below the floor is raised to it, so idling earns no credit.
class FairShare {
 public:
  // The priority of a contender that is ready for a turn: the lowest goes first. It is the usage,
  // or the floor if the usage is within kGrace of that.
  Microseconds priority(Microseconds& usage) const {
    usage = std::max(usage, floor_);
    return usage - floor_ <= kGrace ? floor_ : usage;
  }
  // Call it when a contender's turn begins, with what priority() gave for that contender.
  void serve(Microseconds priority) { floor_ = priority; }
  void charge(Microseconds& usage, Microseconds cost) {
    usage += cost;
    ceiling_ = std::max(ceiling_, usage);
  }
  // How far the usage is above the floor.
  Microseconds debt(Microseconds usage) const { return std::max<Microseconds>(usage - floor_, 0); }
  // Raises the floor to the highest usage, so that all start level. Call it when nobody is waiting.
  void forgive() { floor_ = ceiling_; }

 private:
  // Contenders within this much of the floor tie. So light users simply take turns, in an order
  // that does not depend on the machine's speed.
  static constexpr Microseconds kGrace = 5'000;

  Microseconds floor_ = 0;
  Microseconds ceiling_ = 0;  // The highest usage so far.
};

}  // namespace mood
