// The rule by which the least served goes first.
#pragma once

#include <algorithm>

#include "vm/platform/clock.h"

namespace mood {

// Usage is time served, on a scale shared by all who take turns. Idling earns no credit.
class FairShare {
 public:
  // The rank of one who is ready for a turn: the lowest goes first.
  Microseconds rank(Microseconds& usage) const {
    usage = std::max(usage, floor_);
    return usage - floor_ <= kGrace ? floor_ : usage;
  }
  void serve(Microseconds rank) { floor_ = rank; }
  void charge(Microseconds& usage, Microseconds cost) {
    usage += cost;
    ceiling_ = std::max(ceiling_, usage);
  }
  Microseconds debt(Microseconds usage) const { return std::max<Microseconds>(usage - floor_, 0); }
  // For when nobody is waiting.
  void forgive() { floor_ = ceiling_; }

 private:
  // Light users simply take turns, in an order that does not depend on the machine's speed.
  static constexpr Microseconds kGrace = 5'000;

  Microseconds floor_ = 0;
  Microseconds ceiling_ = 0;
};

}  // namespace mood
