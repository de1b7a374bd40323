// The operating system's clock, and one that moves only when it is told to.
#pragma once

#include "vm/platform/clock.h"

namespace mood {

class SystemClock final : public Clock {
 public:
  Microseconds now() const override;
  Microseconds monotonic() const override;
  Microseconds coarse() const override;
};

// No time passes on this clock while a task runs, so no task runs out of seconds.
class VirtualClock final : public Clock {
 public:
  static constexpr Microseconds kDefaultStart = 1'700'000'000 * kMicrosecondsPerSecond;

  explicit VirtualClock(Microseconds start = kDefaultStart) : start_(start) {}

  Microseconds now() const override { return start_ + elapsed_; }
  Microseconds monotonic() const override { return elapsed_; }
  Microseconds coarse() const override { return elapsed_; }

  void advance(Microseconds span) { elapsed_ += span; }

 private:
  Microseconds start_;
  Microseconds elapsed_ = 0;
};

}  // namespace mood
