// Drives the real scheduler on a clock that jumps to the next due task.
#pragma once

#include <functional>

#include "vm/platform/clock.h"

namespace mood {

class Scheduler;
class VirtualClock;

// How many slices may run with no time passing before advance_virtual_time() gives up. Each slice
// has up to a thousand turns.
constexpr int kMostSlicesAtOneInstant = 10'000;

// Runs all that falls due in the next `span`, and leaves the clock at the span's end. The thread
// pool's jobs take no virtual time. `done`, if set, is called after each slice, and by returning
// true stops the clock where it is. Returns false, early, if tasks keep one another ready without
// end, so that no time could pass.
bool advance_virtual_time(Scheduler& scheduler, VirtualClock& clock, Microseconds span,
                          const std::function<bool()>& done = {},
                          int most_slices = kMostSlicesAtOneInstant);

}  // namespace mood
