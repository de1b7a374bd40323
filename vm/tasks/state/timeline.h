// The scheduler's time, which never goes back, and its relation to the date.
#pragma once

#include <cstdint>

#include "vm/platform/clock.h"

namespace mood {

// When a wait with no timeout is due.
constexpr Microseconds kNever = INT64_MAX;
// Earlier than any reading of the clock.
constexpr Microseconds kAlready = INT64_MIN;

// Saturates far short of kNever, so that spans and moments can be added.
Microseconds to_microseconds(double seconds);

inline double to_seconds(Microseconds span) {
  return static_cast<double>(span) / kMicrosecondsPerSecond;
}

// Setting the system's clock moves no task: only the dates shown and stored for them change.
class Timeline {
 public:
  explicit Timeline(const Clock& clock) : clock_(clock) {}

  Microseconds now() const { return clock_.monotonic(); }
  Microseconds after(double seconds) const {
    return seconds == 0 ? now() : now() + to_microseconds(seconds);
  }

  // Dates are in seconds since 1970.
  double date_of(Microseconds moment) const { return to_seconds(moment + offset()); }
  Microseconds moment_of(double date) const { return to_microseconds(date) - offset(); }

 private:
  Microseconds offset() const;

  const Clock& clock_;
  mutable Microseconds offset_ = 0;
};

}  // namespace mood
