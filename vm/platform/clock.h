// The time as MOO code and the scheduler see it, which may be virtual.
#pragma once

#include <cstdint>

namespace mood {

using Microseconds = std::int64_t;

constexpr Microseconds kMicrosecondsPerSecond = 1'000'000;

class Clock {
 public:
  virtual ~Clock() = default;
  // Since 1970.
  virtual Microseconds now() const = 0;
  // Since some moment in the past. It never goes back.
  virtual Microseconds monotonic() const = 0;
  // The same, a few milliseconds stale at most, and cheap enough to read inside a running task.
  virtual Microseconds coarse() const = 0;
};

}  // namespace mood
