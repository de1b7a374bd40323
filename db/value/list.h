// Building and editing lists. An edit is in place when the list is not shared.
#pragma once

#include "db/value/value.h"

namespace mood {

// Indexes count from 0 and must be in range. No function here checks a quota: callers compare
// weights first, so that a refused edit leaves the list as it was.

Value list_with_capacity(std::size_t capacity);
Value list_copying(std::span<const Value> items);
// Moves the items into a new list, and leaves meaningless integers in their places.
Value list_taking(std::span<Value> items);

Value list_range(const List& list, std::size_t first, std::size_t count);

// Amortised O(1).
void list_append(Value& list, Value item);
// `items` may lie inside `list` itself.
void list_extend(Value& list, std::span<const Value> items);
// The same, but the result remembers how `tail` was stored if that is its larger part.
void list_extend(Value& list, const List& tail);
void list_insert(Value& list, std::size_t index, Value item);
// Puts `item` at `index` and returns what was there.
Value list_exchange(Value& list, std::size_t index, Value item);
// Puts `items` in place of `count` items at `index`.
void list_replace(Value& list, std::size_t index, std::size_t count, std::span<const Value> items);

inline void list_erase(Value& list, std::size_t index) {
  list_replace(list, index, 1, {});
}

}  // namespace mood
