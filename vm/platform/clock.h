// The time as MOO code and the scheduler see it, which may be virtual.
//
// This folder holds what the rest of vm/ takes from its surroundings. Time and randomness come
// through two interfaces, Clock (here) and Random (random.h), so that a test can run the real
// scheduler and get the same result every time. Each has an implementation that asks the operating
// system and a repeatable one (clocks.h and randomness.h). *Virtual time* is the time of a
// VirtualClock, which stands still until its owner advances it.
//
// A task is charged *work time*: the processor time of the thread that runs tasks, and the time
// for which a builtin keeps that thread waiting. It stands still while the process is stopped,
// frozen or waiting for a processor.
//
// policy.h says what the operator lets MOO code do outside the world, and rationed_log.h limits how
// much one player can make the server write to its log.
#pragma once

#include <algorithm>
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

  // The work time so far. It is as cheap and as stale as coarse(). This function and the next are
  // only for the thread that runs tasks.
  virtual Microseconds worked() const = 0;
  // See Blocking. Returns the limit that held until now.
  virtual Microseconds count_waits(Microseconds longest) const = 0;
};

// The most by which Clock::worked() is stale.
constexpr Microseconds kWorkTimeLag = 10'000;

// How much of a span that has just ended is to be charged. Work time is too coarse for a short
// span, so it only caps a long one. `worked` gives the work time in the span.
template <typename Worked>
Microseconds without_pauses(Microseconds span, const Worked& worked) {
  return span <= kWorkTimeLag ? span : std::min(span, worked() + kWorkTimeLag);
}

// While one of these lives, the time that the thread sleeps counts as work time. Put it around
// whatever can wait for a disk, a lock or the network. Such a wait cannot be told from a pause of
// the machine, so at most `longest` is counted between two readings of the clock.
class Blocking {
 public:
  // For work that waits only briefly, or that asks whether it is out of time every second.
  static constexpr Microseconds kBrief = kMicrosecondsPerSecond;
  static constexpr Microseconds kAnyLength = INT64_MAX;

  Blocking(const Clock& clock, Microseconds longest)
      : clock_(clock), outer_(clock.count_waits(longest)) {}
  Blocking(const Blocking&) = delete;
  Blocking& operator=(const Blocking&) = delete;
  ~Blocking() { clock_.count_waits(outer_); }

 private:
  const Clock& clock_;
  Microseconds outer_;
};

}  // namespace mood
