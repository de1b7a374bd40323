// Turns fibers and closures into stored frames. thaw.h is the way back.
#pragma once

#include <vector>

#include "db/loading/stored_task.h"
#include "vm/runtime/fiber.h"

namespace mood {

// The fiber must be suspended, or be the running fiber while it is inside a builtin.
std::vector<StoredFrame> freeze(const Fiber& fiber);
StoredFrame freeze(const Closure& closure);

}  // namespace mood
