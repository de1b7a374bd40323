// A hash table of cached answers. When it is full, each new answer takes the place of an old one.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "db/diagnostics/invariant.h"

namespace mood {

// The Entry type needs a field `key`, which serves as its hash. A key of zero marks an empty place
// in the table, so a real entry's key must not be zero.
template <typename Entry>
class LookupCache {
 public:
  // How many entries a cache may hold until enlarge() is called (see cache_budget.h).
  static constexpr std::size_t kUsualLimit = 1024;

  std::size_t size() const { return count_; }
  std::size_t bytes() const { return capacity_ * sizeof(Entry); }
  bool is_full() const { return count_ >= kUsualLimit && !has_room(); }
  bool is_enlarged() const { return capacity_ > kUsualLimit * kPlacesPerEntry; }

  template <typename Matches>
  const Entry* find(std::uint32_t key, Matches matches) const {
    if (count_ == 0) {
      return nullptr;
    }
    for (std::size_t at = home_of(key); entries_[at].key != 0; at = after(at)) {
      if (entries_[at].key == key && matches(entries_[at])) {
        return &entries_[at];
      }
    }
    return nullptr;
  }

  void add(Entry entry) {
    MOOD_ASSERT(entry.key != 0);
    if (is_full()) {
      evict_one();
    } else if (!has_room()) {
      enlarge();
    }
    place(std::move(entry));
  }

  // Doubles the number of entries that there is room for.
  void enlarge() {
    capacity_ = std::max(kFirstCapacity, capacity_ * 2);
    std::vector<Entry> old = std::exchange(entries_, std::vector<Entry>(capacity_));
    count_ = 0;
    for (Entry& entry : old) {
      if (entry.key != 0) {
        place(std::move(entry));
      }
    }
  }

  void clear() {
    if (capacity_ != 0) {
      entries_ = std::vector<Entry>();
      capacity_ = 0;
      count_ = 0;
    }
  }

 private:
  static constexpr std::size_t kFirstCapacity = 4;
  static constexpr std::size_t kPlacesPerEntry = 2;

  bool has_room() const { return count_ * kPlacesPerEntry < capacity_; }
  std::size_t after(std::size_t at) const { return (at + 1) & (capacity_ - 1); }

  // Where the search for a key begins. Keys are often consecutive numbers, which would fill one
  // long run of places, so they are spread by multiplying them by 2^32 over the golden ratio.
  std::size_t home_of(std::uint32_t key) const {
    constexpr std::uint32_t kSpread = 0x9E37'79B9;
    const std::uint32_t spread = key * kSpread;
    return (spread * capacity_) >> 32U;
  }

  void place(Entry entry) {
    std::size_t at = home_of(entry.key);
    while (entries_[at].key != 0) {
      at = after(at);
    }
    entries_[at] = std::move(entry);
    ++count_;
  }

  // Removes an entry from a different part of the table each time. Code that goes round slightly
  // more names than fit then still finds most of them, as it would not if the oldest entry went.
  void evict_one() {
    std::size_t at = 0;
    do {
      at = home_of(++evictions_);
    } while (entries_[at].key == 0);
    entries_[at] = {};
    --count_;
    // A search stops at an empty place, so the entries that follow the gap are placed again.
    for (at = after(at); entries_[at].key != 0; at = after(at)) {
      --count_;
      place(std::exchange(entries_[at], {}));
    }
  }

  std::vector<Entry> entries_;
  std::size_t capacity_ = 0;  // The size of `entries_`, which takes a division to work out.
  std::uint32_t count_ = 0;
  std::uint32_t evictions_ = 0;
};

}  // namespace mood
