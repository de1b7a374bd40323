// Reads, replaces and restores one item of a list or a map, named by its key as in MOO code. A
// list's keys are its positions, counted from 1.
#pragma once

#include <utility>
#include <vector>

#include "db/value/list.h"
#include "db/value/map.h"

namespace mood {

// Returns null if the container has no such key. Here and in exchange_in(), the key must be of a
// type that the container takes.
inline const Value* find_in(const Value& container, const Value& key, Text text) {
  if (container.is(Type::Map)) {
    return container.as_map().find(key, text);
  }
  const std::size_t index = static_cast<std::size_t>(key.as_int()) - 1;
  return index < container.as_list().size() ? &container.as_list()[index] : nullptr;
}

// Puts `value` at `key` and returns what was there. For a list, the key must be in range.
inline Value exchange_in(Value& container, const Value& key, Value value, Text text) {
  return container.is(Type::List)
             ? list_exchange(container, static_cast<std::size_t>(key.as_int()) - 1,
                             std::move(value))
             : map_exchange(container, key, std::move(value), text);
}

// What it takes to undo `whole[key]...[key] = value`, with no copy of the whole.
class FormerPart {
 public:
  // Construct it before the assignment. Every key must exist, except that the last may be one that
  // the assignment adds to a map.
  FormerPart(const Value& whole, std::vector<Value> keys, Text text);

  // Undoes the assignment. `whole` must be as the assignment left it.
  void restore(Value& whole, Text text) const;

 private:
  // The keys as the maps spelled them, since an assignment can also change a key's case.
  std::vector<Value> keys_;
  Value value_;
  bool existed_ = false;  // False if the assignment added the last key.
};

}  // namespace mood
