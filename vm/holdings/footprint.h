// The memory that single allocations take, without the lists and maps that they refer to.
#pragma once

#include <cstddef>
#include <vector>

#include "db/value/value.h"

namespace mood {
struct Routine;
}  // namespace mood

namespace mood::holdings {

// What a node of a std::map, std::set or std::list adds to its item, at most.
constexpr std::size_t kNodeBytes = 4 * sizeof(void*);

// What the allocator sets aside for a request of this size, roughly.
double allocated(std::size_t bytes);

template <typename Item>
double allocated(const std::vector<Item>& items) {
  return allocated(items.capacity() * sizeof(Item));
}

// The block of a string, list or map. Any other value gives 0.
double block_bytes(const Value& value);
// One reference's share of block_bytes().
double block_share(const Value& value);
// One reference's share of a routine, with its source.
double routine_share(const Routine& routine);

}  // namespace mood::holdings
