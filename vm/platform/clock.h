// The time as MOO code and the scheduler see it, which may be virtual.
//
// This folder holds what the rest of vm/ takes from its surroundings. Time and randomness come
// through two interfaces, Clock (here) and Random (random.h), so that a test can run the real
// scheduler and get the same result every time. Each has an implementation that asks the operating
// system and a repeatable one (clocks.h and randomness.h). *Virtual time* is the time of a
// VirtualClock, which stands still until its owner advances it.
//
// policy.h says what the operator lets MOO code do outside the world, and rationed_log.h limits how
// much one player can make the server write to its log.
#pragma once

#include <cstdint>

namespace mood {

using Microseconds = std::int64_t;

constexpr Microseconds kMicrosecondsPerSecond = 1'000'000;

class Clock {
 public:
  virtual ~Clock() = default;
  // The date, as the time since 1970. It jumps when the system's clock is set.
  virtual Microseconds now() const = 0;
  // Since some moment in the past. It never goes back.
  virtual Microseconds monotonic() const = 0;
  // Like monotonic(), but up to a few milliseconds stale, and cheap enough to read inside a running
  // task.
  virtual Microseconds coarse() const = 0;
};

}  // namespace mood
