#include "vm/platform/clocks.h"

#include <sys/resource.h>

#include <algorithm>
#include <ctime>
#include <utility>

namespace mood {
namespace {

constexpr long kNanosecondsPerMicrosecond = 1000;

Microseconds read_clock(clockid_t clock) {
  timespec time{};
  clock_gettime(clock, &time);
  return (time.tv_sec * kMicrosecondsPerSecond) + (time.tv_nsec / kNanosecondsPerMicrosecond);
}

}  // namespace

Microseconds SystemClock::now() const {
  return read_clock(CLOCK_REALTIME);
}

Microseconds SystemClock::monotonic() const {
  return read_clock(CLOCK_MONOTONIC);
}

Microseconds SystemClock::coarse() const {
  return read_clock(CLOCK_MONOTONIC_COARSE);
}

// A sample takes system calls, so one is taken only when the coarse clock has moved.
Microseconds SystemClock::worked() const {
  if (const Microseconds moment = coarse(); moment != sampled_at_) [[unlikely]] {
    sampled_at_ = moment;
    catch_up();
  }
  return worked_;
}

Microseconds SystemClock::count_waits(Microseconds longest) const {
  worked();
  return std::exchange(longest_wait_, longest);
}

SystemClock::Sample SystemClock::take_sample() {
  rusage usage{};
  getrusage(RUSAGE_THREAD, &usage);
  return {read_clock(CLOCK_MONOTONIC), read_clock(CLOCK_THREAD_CPUTIME_ID), usage.ru_nvcsw,
          usage.ru_nivcsw};
}

[[gnu::noinline]] void SystemClock::catch_up() const {
  const Sample before = std::exchange(sample_, take_sample());
  const Microseconds busy =
      std::max<Microseconds>(sample_.processor_time - before.processor_time, 0);
  worked_ += busy;
  // A thread that lost its processor, but never slept, was starved rather than blocked.
  const bool was_starved =
      sample_.sleeps == before.sleeps && sample_.preemptions != before.preemptions;
  if (!was_starved) {
    worked_ += std::clamp<Microseconds>(sample_.moment - before.moment - busy, 0, longest_wait_);
  }
}

}  // namespace mood
