// The operating system's clock, and one that moves only when it is told to.
#pragma once

#include "vm/platform/clock.h"

namespace mood {

class SystemClock final : public Clock {
 public:
  Microseconds now() const override;
  Microseconds monotonic() const override;
  Microseconds coarse() const override;
  Microseconds worked() const override;
  Microseconds count_waits(Microseconds longest) const override;

 private:
  // What the system says of the calling thread.
  struct Sample {
    Microseconds moment = 0;
    Microseconds processor_time = 0;
    long sleeps = 0;
    long preemptions = 0;
  };

  static Sample take_sample();
  void catch_up() const;

  mutable Sample sample_ = take_sample();
  mutable Microseconds sampled_at_ = 0;  // By coarse().
  mutable Microseconds worked_ = 0;
  mutable Microseconds longest_wait_ = 0;
};

// No time passes on this clock while a task runs, so no task runs out of seconds.
class VirtualClock final : public Clock {
 public:
  static constexpr Microseconds kDefaultStart = 1'700'000'000 * kMicrosecondsPerSecond;

  explicit VirtualClock(Microseconds start = kDefaultStart) : start_(start) {}

  Microseconds now() const override { return start_ + elapsed_; }
  Microseconds monotonic() const override { return elapsed_; }
  Microseconds coarse() const override { return elapsed_; }
  Microseconds worked() const override { return elapsed_ - paused_; }
  Microseconds count_waits(Microseconds /*longest*/) const override { return 0; }

  void advance(Microseconds span) { elapsed_ += span; }
  // Lets time pass that is not work time, as if the machine had been stopped.
  void pause(Microseconds span) {
    elapsed_ += span;
    paused_ += span;
  }

 private:
  Microseconds start_;
  Microseconds elapsed_ = 0;
  Microseconds paused_ = 0;
};

}  // namespace mood
