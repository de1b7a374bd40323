#include "db/value/map.h"

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <cstring>
#include <iterator>
#include <memory>
#include <new>
#include <utility>
#include <vector>

#include "db/value/block.h"
#include "db/value/compare.h"
#include "db/value/content.h"
#include "db/value/nodes.h"

namespace mood {
namespace {

// A map with no more room than this has no index, and is searched from end to end.
constexpr std::size_t kTinyCapacity = 8;
constexpr std::size_t kFirstCapacity = 2;
constexpr std::size_t kMaxCapacity = std::size_t{1} << 30U;
constexpr std::size_t kBucketsPerEntry = 2;

// One cell of the hash index, which uses linear probing. A
// free cell is zero. Otherwise the bits under the index's mask hold an entry's position plus one,
// and the other bits come from its key's hash, so that a probe seldom looks at a wrong entry.
using Bucket = std::uint32_t;

// For a key that is not a string, a number that is equal for keys that match, as 0.0 and -0.0 do.
std::uint64_t identity_of(const Value& key) {
  if (key.is_counted()) {
    return reinterpret_cast<std::uintptr_t>(&key.block());
  }
  if (key.is(Type::Float)) {
    return key.as_float() == 0.0 ? 0 : std::bit_cast<std::uint64_t>(key.as_float());
  }
  return static_cast<std::uint64_t>(key.as_int());
}

std::uint32_t hash_identity(std::uint64_t identity) {
  constexpr std::uint64_t kMultiplier = 0x9E37'79B9'7F4A'7C15;
  const auto product = static_cast<__uint128_t>(identity) * kMultiplier;
  return static_cast<std::uint32_t>(product >> 32U) ^ static_cast<std::uint32_t>(product >> 64U);
}

std::uint32_t hash_key(const Value& key, Text text) {
  return key.is(Type::Str) ? text.hash(key.as_str()) : hash_identity(identity_of(key));
}

bool is_erased(const MapEntry& entry) {
  return entry.key.is(Type::None);
}

std::uint64_t entry_weight(const MapEntry& entry) {
  return kMapEntryWeight + entry.key.weight() + entry.value.weight();
}

}  // namespace

// A temporary view of one Map that does its searching and editing. New entries are appended, and
// erased ones leave gaps, until put_in_order() tidies up. Every string key in the map has its hash
// cached in Str::folded_hash, which find_string() relies on.
class MapTable {
 public:
  explicit MapTable(const Map& map) : map_(const_cast<Map&>(map)), entries_(map.storage()) {}

  static Value create(std::size_t capacity) {
    block::require_at_most(capacity, kMaxCapacity);
    std::size_t index_size = 0;
    if (capacity > kTinyCapacity) {
      capacity = std::bit_ceil(capacity);
      index_size = capacity * kBucketsPerEntry * sizeof(Bucket);
    }
    static_assert(sizeof(Map) % alignof(MapEntry) == 0);
    Map* map = new (block::allocate(sizeof(Map) + capacity * sizeof(MapEntry) + index_size)) Map;
    map->extra_weight = kEmptyCollectionWeight;
    map->capacity_ = static_cast<std::uint32_t>(capacity);
    MapTable(*map).rebuild_index();
    return Value::adopt(Type::Map, map);
  }

  static Value exchange(Value& map, Value key, Value value, Text text) {
    MapEntry* entry = MapTable(map.as_map()).find(key, text);
    if (entry == nullptr) {
      const Map& old = map.as_map();
      if (old.refs != 1 || old.end_ == old.capacity_) {
        make_room(map);
      }
      MapTable(map.as_map()).add({std::move(key), std::move(value)}, text);
      return Value::none();
    }
    if (map.block().refs != 1) {
      entry = unshare(map, entry);
    }
    const std::uint64_t removed = entry_weight(*entry);
    entry->key = std::move(key);
    std::swap(entry->value, value);
    MapTable table(map.as_map());
    table.reweigh(entry_weight(*entry), removed);
    table.note({table.place_of(*entry) - table.map_.first_, 1, 1});
    return value;
  }

  static bool erase(Value& map, const Value& key, Text text) {
    MapEntry* entry = MapTable(map.as_map()).find(key, text);
    if (entry == nullptr) {
      return false;
    }
    if (map.block().refs != 1) {
      entry = unshare(map, entry);
    }
    MapTable(map.as_map()).remove(*entry);
    return true;
  }

  [[gnu::always_inline]] MapEntry* find(const Value& key, Text text) const {
    if (key.is(Type::Str)) {
      const Str& wanted = key.as_str();
      return find_string(wanted.view(), text.hash(wanted), text);
    }
    const Type type = key.type();
    const std::uint64_t identity = identity_of(key);
    return search(hash_identity(identity), [&](const Value& other) {
      return other.is(type) && identity_of(other) == identity && type != Type::None;
    });
  }

  MapEntry* find_string(std::string_view key, std::uint32_t hash, Text text) const {
    return search(hash, [&](const Value& other) {
      return other.is(Type::Str) && other.as_str().folded_hash == hash &&
             ((other.view().data() == key.data() && other.view().size() == key.size()) ||
              text.equal(other.view(), key));
    });
  }

  // Closes the gaps, sorts the entries that came out of order, and merges them with the rest.
  void put_in_order() {
    // Even a reader may get here, and the map must not be left half sorted.
    expect_block((map_.end_ - map_.sorted_end_) * sizeof(MapEntry));
    const RefusalScope scope(Refusable::Nothing);
    const auto before = [text = map_.text_](const MapEntry& left, const MapEntry& right) {
      return compare_keys(left.key, right.key, text) < 0;
    };
    note_gaps_closing();
    close_gaps_into(map_);
    MapEntry* middle = entries_ + map_.sorted_end_;
    MapEntry* end = entries_ + map_.end_;
    std::sort(middle, end, before);
    note({.at = map_.sorted_end_, .removed = map_.end_ - map_.sorted_end_});
    if (middle != entries_) {
      // Move the newly sorted tail aside, then merge from the greatest key down into the room that
      // it leaves.
      std::vector<MapEntry> tail(std::make_move_iterator(middle), std::make_move_iterator(end));
      for (auto entry = tail.rbegin(); entry != tail.rend(); ++entry) {
        MapEntry* place = std::upper_bound(entries_, middle, *entry, before);
        end = std::move_backward(place, middle, end);
        *--end = std::move(*entry);
        middle = place;
        note({.at = place_of(*place), .added = 1});
      }
    }
    map_.sorted_end_ = map_.end_;
    rebuild_index();
    MOOD_ASSERT(is_consistent());
  }

 private:
  bool is_indexed() const { return map_.capacity_ > kTinyCapacity; }
  Bucket* buckets() const { return reinterpret_cast<Bucket*>(entries_ + map_.capacity_); }
  Bucket mask() const { return static_cast<Bucket>(map_.capacity_ * kBucketsPerEntry - 1); }
  MapEntry& entry_in(Bucket bucket) const { return entries_[(bucket & mask()) - 1]; }
  std::uint32_t place_of(const MapEntry& entry) const {
    return static_cast<std::uint32_t>(&entry - entries_);
  }

  template <typename Matches>
  [[gnu::always_inline]] MapEntry* search(std::uint32_t hash, Matches matches) const {
    if (!is_indexed()) {
      for (std::uint32_t place = map_.first_; place < map_.end_; ++place) {
        if (matches(entries_[place].key)) {
          return entries_ + place;
        }
      }
      return nullptr;
    }
    for (Bucket at = hash & mask(); buckets()[at] != 0; at = (at + 1) & mask()) {
      const Bucket bucket = buckets()[at];
      if ((bucket ^ hash) <= mask() && matches(entry_in(bucket).key)) {
        return &entry_in(bucket);
      }
    }
    return nullptr;
  }

  void index(const MapEntry& entry) {
    const std::uint32_t hash = hash_key(entry.key, map_.text_);
    Bucket at = hash & mask();
    while (buckets()[at] != 0) {
      at = (at + 1) & mask();
    }
    buckets()[at] = (hash & ~mask()) | (place_of(entry) + 1);
  }

  // Removes the entry from the index. The cells that follow it move back into the gap where they
  // can, so the index needs no tombstones.
  void unindex(const MapEntry& entry) {
    Bucket gap = hash_key(entry.key, map_.text_) & mask();
    while (&entry_in(buckets()[gap]) != &entry) {
      gap = (gap + 1) & mask();
    }
    for (Bucket at = (gap + 1) & mask(); buckets()[at] != 0; at = (at + 1) & mask()) {
      const Bucket home = hash_key(entry_in(buckets()[at]).key, map_.text_);
      if (((at - home) & mask()) >= ((at - gap) & mask())) {
        buckets()[gap] = buckets()[at];
        gap = at;
      }
    }
    buckets()[gap] = 0;
  }

  // Call it only when there are no erased entries between `first_` and `end_`.
  void rebuild_index() {
    if (is_indexed()) {
      std::memset(buckets(), 0, (std::size_t{mask()} + 1) * sizeof(Bucket));
      for (const MapEntry& entry : map_.unordered_entries()) {
        index(entry);
      }
    }
  }

  void note(Splice splice) { note_edit(map_.tree, map_, splice); }

  // Goes from the last gap to the first, so that closing one does not move those still to come.
  void note_gaps_closing() {
    for (std::uint32_t place = map_.end_; map_.tree && place-- > map_.first_;) {
      if (is_erased(entries_[place])) {
        note({.at = place - map_.first_, .removed = 1});
      }
    }
  }

  // Moves the entries that are not erased to the start of `target`, which may be this map.
  void close_gaps_into(Map& target) {
    std::uint32_t kept = 0;
    std::uint32_t sorted = 0;
    for (std::uint32_t place = map_.first_; place < map_.end_; ++place) {
      if (!is_erased(entries_[place])) {
        block::relocate(target.storage() + kept++, entries_ + place, 1);
        sorted = place < map_.sorted_end_ ? kept : sorted;
      }
    }
    target.first_ = 0;
    target.sorted_end_ = sorted;
    target.end_ = kept;
  }

  // Replaces `map` with an unshared copy that has the same layout, and returns the copy's
  // counterpart of `entry`.
  static MapEntry* unshare(Value& map, const MapEntry* entry) {
    const MapTable old(map.as_map());
    Value copy = create(old.map_.capacity_);
    const MapTable table(copy.as_map());
    table.map_ = old.map_;
    table.map_.refs = 1;
    live_content += kEntryContent * old.map_.count_;
    std::uninitialized_copy(old.entries_ + old.map_.first_, old.entries_ + old.map_.end_,
                            table.entries_ + old.map_.first_);
    if (old.is_indexed()) {
      std::copy_n(old.buckets(), std::size_t{old.mask()} + 1, table.buckets());
    }
    map = std::move(copy);
    return table.entries_ + (entry - old.entries_);
  }

  // Makes the map unshared, with room for another entry.
  static void make_room(Value& map) {
    if (map.as_map().size() == 0) {
      map = create(kFirstCapacity);
      return;
    }
    if (map.block().refs != 1) {
      unshare(map, map.as_map().storage());
    }
    MapTable old(map.as_map());
    if (old.map_.end_ < old.map_.capacity_) {
      return;
    }
    Value grown = create(std::bit_ceil(old.map_.size() * 3 / 2 + 1));
    MapTable table(grown.as_map());
    table.map_.extra_weight = old.map_.extra_weight;
    table.map_.count_ = old.map_.count_;
    table.map_.text_ = old.map_.text_;
    old.note_gaps_closing();
    table.map_.tree = std::move(old.map_.tree);
    old.close_gaps_into(table.map_);
    table.rebuild_index();
    std::free(map.detach());
    map = std::move(grown);
  }

  void add(MapEntry added, Text text) {
    MOOD_ASSERT(map_.refs == 1 && is_map_key(added.key));
    // Callers with ASCII keys, such as map_set(), pass bytes mode even in a UTF-8 world. So a map
    // that has once been given UTF-8 mode keeps it.
    if (text.mode() == StringMode::Utf8) {
      map_.text_ = text;
    }
    const MapEntry* entry = new (entries_ + map_.end_) MapEntry(std::move(added));
    if (map_.sorted_end_ == map_.end_ &&
        (map_.count_ == 0 || compare_keys(entry[-1].key, entry->key, map_.text_) < 0)) {
      ++map_.sorted_end_;
    }
    ++map_.end_;
    ++map_.count_;
    live_content += kEntryContent;
    if (is_indexed()) {
      index(*entry);
    }
    reweigh(entry_weight(*entry), 0);
  }

  // Erasing leaves a gap. A gap at either end is closed at once, so that removing the least or
  // greatest key of a sorted map costs O(1).
  void remove(MapEntry& entry) {
    MOOD_ASSERT(map_.refs == 1);
    if (is_indexed()) {
      unindex(entry);
    }
    const std::uint64_t removed = entry_weight(entry);
    entry = {Value::none(), Value()};
    --map_.count_;
    live_content -= kEntryContent;
    note({place_of(entry) - map_.first_, 1, 1});
    while (map_.end_ > map_.first_ && is_erased(entries_[map_.end_ - 1])) {
      note({.at = --map_.end_ - map_.first_, .removed = 1});
    }
    while (map_.first_ < map_.end_ && is_erased(entries_[map_.first_])) {
      ++map_.first_;
      note({.removed = 1});
    }
    if (map_.count_ == 0) {
      map_.first_ = map_.end_ = 0;
    }
    map_.sorted_end_ = std::clamp(map_.sorted_end_, map_.first_, map_.end_);
    reweigh(0, removed);
  }

  void reweigh(std::uint64_t added, std::uint64_t removed) {
    std::uint64_t weight = map_.extra_weight + added - removed;
    if (map_.extra_weight == block::kSaturatedWeight && removed > added) [[unlikely]] {
      weight = kEmptyCollectionWeight;
      for (const MapEntry& entry : map_.unordered_entries()) {
        weight += is_erased(entry) ? 0 : entry_weight(entry);
      }
    }
    map_.extra_weight = block::saturate(weight);
    MOOD_ASSERT(is_consistent());
  }

  // Whether the count and the weight agree with the entries, and each entry can be found by its
  // key.
  bool is_consistent() const {
    if (map_.first_ > map_.sorted_end_ || map_.sorted_end_ > map_.end_ ||
        map_.end_ > map_.capacity_) {
      return false;
    }
    if (map_.end_ - map_.first_ > block::kMostItemsChecked) {
      return true;
    }
    std::uint32_t count = 0;
    std::uint64_t weight = kEmptyCollectionWeight;
    for (const MapEntry& entry : map_.unordered_entries()) {
      if (is_erased(entry)) {
        continue;
      }
      if (find(entry.key, map_.text_) != &entry) {
        return false;
      }
      ++count;
      weight += entry_weight(entry);
    }
    return count == map_.count_ && block::saturate(weight) == map_.extra_weight;
  }

  Map& map_;
  MapEntry* entries_;
};

const MapEntry* Map::find_entry(const Value& key, Text text) const {
  return MapTable(*this).find(key, text);
}

const Value* Map::find(const Value& key, Text text) const {
  const MapEntry* entry = MapTable(*this).find(key, text);
  return entry == nullptr ? nullptr : &entry->value;
}

const Value* Map::find(std::string_view ascii_key) const {
  const MapEntry* entry = MapTable(*this).find_string(ascii_key, text_.hash(ascii_key), text_);
  return entry == nullptr ? nullptr : &entry->value;
}

std::span<const MapEntry> Map::entries() const {
  if (sorted_end_ != end_ || end_ - first_ != count_) {
    MapTable(*this).put_in_order();
  }
  return unordered_entries();
}

std::optional<std::size_t> Map::position_of(const Value& key, Text text) const {
  const MapEntry* first = entries().data();
  const MapEntry* entry = MapTable(*this).find(key, text);
  if (entry == nullptr) {
    return std::nullopt;
  }
  return static_cast<std::size_t>(entry - first);
}

Value Value::empty_map() {
  return MapTable::create(0);
}

Value map_with_capacity(std::size_t capacity) {
  return MapTable::create(capacity);
}

Value map_exchange(Value& map, Value key, Value value, Text text) {
  return MapTable::exchange(map, std::move(key), std::move(value), text);
}

bool map_erase(Value& map, const Value& key, Text text) {
  return MapTable::erase(map, key, text);
}

void map_set(Value& map, std::string_view ascii_key, Value value) {
  map_exchange(map, ascii_key, std::move(value), Text());
}

Value map_of(std::initializer_list<MapEntry> entries) {
  Value map = map_with_capacity(entries.size());
  for (const MapEntry& entry : entries) {
    map_exchange(map, entry.key, entry.value, Text());
  }
  return map;
}

}  // namespace mood
