// The scheduler's time, which never goes back, and its relation to the date.
#pragma once

#include <cstdint>

#include "vm/platform/clock.h"

namespace mood {

// The due time of a wait that has no timeout.
constexpr Microseconds kNever = INT64_MAX;
// Earlier than any reading of the clock.
constexpr Microseconds kAlready = INT64_MIN;

// The result is clamped far short of kNever, so that adding it to a moment cannot overflow.
Microseconds to_microseconds(double seconds);

inline double to_seconds(Microseconds span) {
  return static_cast<double>(span) / kMicrosecondsPerSecond;
}

// A *moment* is a reading of the monotonic clock, and a *date* is the time by the system's clock.
// Tasks are due at moments, so setting the system's clock moves no task: only the dates shown and
// stored for them change.
class Timeline {
 public:
  explicit Timeline(const Clock& clock) : clock_(clock) {}

  Microseconds now() const { return clock_.monotonic(); }
  Microseconds worked() const { return clock_.worked(); }
  Microseconds after(double seconds) const {
    return seconds == 0 ? now() : now() + to_microseconds(seconds);
  }

  // Dates are in seconds since 1970.
  double date_of(Microseconds moment) const { return to_seconds(moment + offset()); }
  Microseconds moment_of(double date) const { return to_microseconds(date) - offset(); }

 private:
  // What to add to a moment to get its date, in microseconds.
  Microseconds offset() const;

  const Clock& clock_;
  mutable Microseconds offset_ = 0;
};

}  // namespace mood
