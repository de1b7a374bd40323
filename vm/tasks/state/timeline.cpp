#include "vm/tasks/state/timeline.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>

namespace mood {

Microseconds to_microseconds(double seconds) {
  constexpr double kLongestSeconds = 2e12;
  const double bounded = std::clamp(seconds, -kLongestSeconds, kLongestSeconds);
  return std::llround(bounded * kMicrosecondsPerSecond);
}

Microseconds Timeline::offset() const {
  // The two clocks cannot be read at one instant, so their difference jitters. Following the jitter
  // would reorder stored tasks, so only a larger change is taken up.
  constexpr Microseconds kJitter = 100'000;
  const Microseconds before = clock_.monotonic();
  const Microseconds measured = clock_.now() - before;
  if (std::abs(measured - offset_) > kJitter && clock_.monotonic() - before < kJitter) {
    offset_ = measured;
  }
  return offset_;
}

}  // namespace mood
