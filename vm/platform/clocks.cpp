#include "vm/platform/clocks.h"

#include <ctime>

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

}  // namespace mood
