// Maps: hashed for lookup, and put in key order only when something walks them.
#pragma once

#include "db/diagnostics/invariant.h"
#include "db/value/text.h"
#include "db/value/value.h"

namespace mood {

struct MapEntry {
  Value key;
  Value value;
};

// What an entry weighs beyond its key and value.
constexpr std::size_t kMapEntryWeight = 24;

// Keys match without regard to case, and keys of different types never match.
class Map : public Counted {
 public:
  std::size_t size() const { return count_; }
  bool empty() const { return count_ == 0; }

  const Value* find(const Value& key, Text text) const;
  const MapEntry* find_entry(const Value& key, Text text) const;
  const Value* find(std::string_view ascii_key) const;
  // The entries in key order. This may reorder them, which invalidates what find() returned.
  std::span<const MapEntry> entries() const;
  // The index of `key` in entries().
  std::optional<std::size_t> position_of(const Value& key, Text text) const;
  // The entries in their order in memory, without sorting. Erased entries may be among them, with a
  // key of Type::None.
  std::span<const MapEntry> unordered_entries() const {
    return {storage() + first_, end_ - first_};
  }

  // See nodes.h. The places that it counts are those of unordered_entries().
  mutable Ref<Node> tree;

 private:
  friend class MapTable;

  // Room for `capacity_` entries follows this struct in memory. Their hash index comes after that,
  // unless the map is too small to need one.
  MapEntry* storage() const { return reinterpret_cast<MapEntry*>(const_cast<Map*>(this) + 1); }

  std::uint32_t count_ = 0;
  std::uint32_t capacity_ = 0;
  // Entries lie from `first_` to `end_`, and are in key order up to `sorted_end_`. Erased entries
  // leave gaps in that range, which `count_` does not include.
  mutable std::uint32_t first_ = 0;
  mutable std::uint32_t sorted_end_ = 0;
  mutable std::uint32_t end_ = 0;
  Text text_;  // The string mode in which the keys are hashed and sorted.
};

inline bool is_map_key(const Value& value) {
  return !value.is(Type::List) && !value.is(Type::Map);
}

// Edits are in place and amortised O(1) when the map is not shared. None checks a quota.

Value map_with_capacity(std::size_t capacity);
// Sets the entry, and returns its old value, or Value::none() if there was none. An existing key is
// replaced too, so it takes on the case of `key`.
Value map_exchange(Value& map, Value key, Value value, Text text);
bool map_erase(Value& map, const Value& key, Text text);
void map_set(Value& map, std::string_view ascii_key, Value value);
// Any key that is a string must be all ASCII, since no string mode is given.
Value map_of(std::initializer_list<MapEntry> entries);

inline Value::Value(const Map& map) noexcept : Value(Type::Map, map) {}

inline const Map& Value::as_map() const {
  MOOD_ASSERT(is(Type::Map));
  return static_cast<const Map&>(block());
}

}  // namespace mood
