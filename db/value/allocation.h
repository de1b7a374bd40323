// Counts the bytes that this thread allocates for values.
#pragma once

#include <cstddef>
#include <cstdint>

namespace mood {

// Like the allocator's own state, this belongs to a thread and not to a world.
struct AllocationMeter {
  std::int64_t allocated = 0;  // It never goes down: freeing is not counted.
};

inline constinit thread_local AllocationMeter allocation_meter;

inline void note_allocation(std::size_t bytes) {
  allocation_meter.allocated += static_cast<std::int64_t>(bytes);
}

}  // namespace mood
