// Helpers for allocating, moving and weighing the heap blocks of strings, lists and maps.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <new>
#include <stdexcept>

#include "db/diagnostics/invariant.h"
#include "db/value/allocation.h"
#include "db/value/value.h"

namespace mood::block {

// A block's weight stops at this number rather than overflow. It is then only a lower bound, so an
// edit that makes the block lighter must add up the items again instead of subtracting.
constexpr std::uint32_t kSaturatedWeight = std::numeric_limits<std::uint32_t>::max();

// Assertions that read every item skip blocks with more items than this, so that an edit in a loop
// stays cheap.
constexpr std::size_t kMostItemsChecked = 32;

inline std::uint32_t saturate(std::uint64_t weight) {
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(weight, kSaturatedWeight));
}

inline void* allocate(std::size_t bytes) {
  note_block(bytes);
  void* memory = std::malloc(bytes);
  if (memory == nullptr) {
    throw std::bad_alloc();
  }
  return memory;
}

// `spare_bytes` of the block are room to grow, which takes no memory until it is written.
inline void* reallocate(void* memory, std::size_t bytes, std::size_t spare_bytes = 0) {
  note_block(bytes - spare_bytes);
  void* moved = std::realloc(memory, bytes);
  if (moved == nullptr) {
    throw std::bad_alloc();
  }
  return moved;
}

// Guards the limits of a block's own size fields. Quotas stop a value long before it reaches them.
inline void require_at_most(std::size_t size, std::size_t limit) {
  if (size > limit) {
    throw std::length_error("value too large");
  }
}

// Moves objects made of Values as plain bytes. What is left at `from` must not be destroyed.
template <typename T>
void relocate(T* to, const T* from, std::size_t count) {
  std::memmove(static_cast<void*>(to), static_cast<const void*>(from), count * sizeof(T));
}

// Points `value` at its block's new address, after reallocate() has moved the block.
inline void rebind(Value& value, const Counted* moved) {
  // Any other holder would be left pointing at the old address.
  MOOD_ASSERT(moved->refs == 1);
  const Type type = value.type();
  value.detach();
  value = Value::adopt(type, moved);
}

}  // namespace mood::block
