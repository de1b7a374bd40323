// Drives the real scheduler on a clock that jumps to the next due task.
#pragma once

#include <functional>

#include "vm/platform/clock.h"

namespace mood {

class Scheduler;
class VirtualClock;

constexpr int kMostSlicesAtOneInstant = 10'000;  // Each has up to a thousand turns.

// Runs all that falls due in the next `span`, and leaves the clock at its end. The pool's jobs take
// no time. `done`, if set, is asked after each slice, and true stops the clock where it is.
// Returns false, early, if tasks keep one another ready without end, so that no time could pass.
bool advance_virtual_time(Scheduler& scheduler, VirtualClock& clock, Microseconds span,
                          const std::function<bool()>& done = {},
                          int most_slices = kMostSlicesAtOneInstant);

}  // namespace mood
