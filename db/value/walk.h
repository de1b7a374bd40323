// Helpers for walking nested lists and maps without recursion.
#pragma once

#include <array>
#include <vector>

#include "db/value/map.h"

namespace mood {

// A list's items, or a map's keys and values alternately (key, value, key, value), in key order.
inline std::span<const Value> parts_of(const Value& collection) {
  if (collection.is(Type::List)) {
    return collection.as_list().items();
  }
  static_assert(sizeof(MapEntry) == 2 * sizeof(Value));
  const std::span<const MapEntry> entries = collection.as_map().entries();
  return {reinterpret_cast<const Value*>(entries.data()), entries.size() * 2};
}

inline bool is_collection(const Value& value) {
  return value.is(Type::List) || value.is(Type::Map);
}

// A stack that allocates only when a value is unusually deep.
template <typename Level>
class LevelStack {
 public:
  bool empty() const { return depth_ == 0; }

  void push(const Level& level) {
    if (depth_ < kShallow) {
      shallow_[depth_] = level;
    } else {
      deep_.push_back(level);
    }
    ++depth_;
  }

  Level pop() {
    if (--depth_ < kShallow) {
      return shallow_[depth_];
    }
    const Level level = deep_.back();
    deep_.pop_back();
    return level;
  }

 private:
  static constexpr std::size_t kShallow = 16;

  std::size_t depth_ = 0;
  std::array<Level, kShallow> shallow_;
  std::vector<Level> deep_;
};

}  // namespace mood
