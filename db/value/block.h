// The memory and the weight of the heap blocks that strings, lists and maps live in.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <new>
#include <stdexcept>

#include "db/diagnostics/invariant.h"
#include "db/value/value.h"

namespace mood::block {

// A weight this large is only a lower bound, so nothing can be subtracted from it.
constexpr std::uint32_t kSaturatedWeight = std::numeric_limits<std::uint32_t>::max();

// Assertions that would read every item skip larger blocks, so that an edit in a loop stays cheap.
constexpr std::size_t kMostItemsChecked = 32;

inline std::uint32_t saturate(std::uint64_t weight) {
  return static_cast<std::uint32_t>(std::min<std::uint64_t>(weight, kSaturatedWeight));
}

inline void* allocate(std::size_t bytes) {
  void* memory = std::malloc(bytes);
  if (memory == nullptr) {
    throw std::bad_alloc();
  }
  return memory;
}

inline void* reallocate(void* memory, std::size_t bytes) {
  void* moved = std::realloc(memory, bytes);
  if (moved == nullptr) {
    throw std::bad_alloc();
  }
  return moved;
}

// Quotas stop a value long before this does.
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

// Points `value` at its block's new address.
inline void rebind(Value& value, const Counted* moved) {
  // Any other holder would be left pointing at the old address.
  MOOD_ASSERT(moved->refs == 1);
  const Type type = value.type();
  value.detach();
  value = Value::adopt(type, moved);
}

}  // namespace mood::block
