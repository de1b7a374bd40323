#include "vm/tasks/virtual_time.h"

#include <algorithm>

#include "vm/platform/clocks.h"
#include "vm/tasks/scheduler.h"

namespace mood {

bool advance_virtual_time(Scheduler& scheduler, VirtualClock& clock, Microseconds span,
                          const std::function<bool()>& done, int most_slices) {
  const Microseconds end = clock.monotonic() + span;
  for (int slices = 0; slices < most_slices; ++slices) {
    scheduler.run_slice();
    if (done && done()) {
      return true;
    }
    const std::optional<Microseconds> due = scheduler.next_due();
    if (due == 0 || scheduler.await_job()) {
      continue;
    }
    const Microseconds left = end - clock.monotonic();
    clock.advance(std::min(left, due.value_or(left)));
    if (!due || *due > left) {
      return true;
    }
    slices = 0;
  }
  return false;
}

}  // namespace mood
