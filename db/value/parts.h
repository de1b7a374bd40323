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

// The number of a list's items, or of a string's bytes.
inline std::size_t places_in(const Value& sequence) {
  return sequence.is(Type::Str) ? sequence.view().size() : sequence.as_list().size();
}

// What it takes to undo one edit of a string, a list or a map, with no copy of the whole. Make it
// before the edit. It does no harm if the edit then fails.
class FormerPart {
 public:
  // For `whole[key]...[key] = value`, or for erasing a map's key. Every key must exist, except that
  // the last may be one that the assignment adds to a map.
  FormerPart(const Value& whole, std::vector<Value> keys, Text text);

  // For putting anything in place of `count` items of a list, or bytes of a string, at `index`.
  FormerPart(const Value& whole, std::size_t index, std::size_t count);

  // Undoes the edit. `whole` must be as the edit left it.
  void restore(Value& whole, Text text) const;
  // What the edit took out.
  const Value& value() const { return value_; }

 private:
  // The keys as the maps spelled them, since an assignment can also change a key's case.
  std::vector<Value> keys_;
  Value value_;
  bool existed_ = false;  // False if the assignment added the last key.
  // With no keys, how many items or bytes came before and after those that were replaced.
  std::size_t before_ = 0;
  std::size_t after_ = 0;
};

}  // namespace mood
