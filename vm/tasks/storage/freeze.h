// Turns fibers and closures into stored frames. thaw.h is the way back.
#pragma once

#include <vector>

#include "db/loading/stored_task.h"
#include "vm/runtime/fiber.h"

namespace mood {

// The fiber is suspended, or is the running one inside a builtin.
std::vector<StoredFrame> freeze(const Fiber& fiber);
StoredFrame freeze(const Closure& closure);

}  // namespace mood
