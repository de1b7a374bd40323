// A small hash table of cached answers, which empties itself rather than grow past a fixed size.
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
  static constexpr std::size_t kFirstCapacity = 4;
  static constexpr std::size_t kMaxCapacity = 2048;

  std::size_t size() const { return count_; }

  template <typename Matches>
  const Entry* find(std::uint32_t key, Matches matches) const {
    if (count_ == 0) {
      return nullptr;
    }
    for (std::size_t at = key & mask(); entries_[at].key != 0; at = (at + 1) & mask()) {
      if (entries_[at].key == key && matches(entries_[at])) {
        return &entries_[at];
      }
    }
    return nullptr;
  }

  void add(Entry entry) {
    MOOD_ASSERT(entry.key != 0);
    if ((count_ + 1) * 2 > entries_.size()) {
      make_room();
    }
    place(std::move(entry));
  }

  void clear() {
    entries_ = std::vector<Entry>();
    count_ = 0;
  }

 private:
  std::size_t mask() const { return entries_.size() - 1; }

  void make_room() {
    if (entries_.size() == kMaxCapacity) {
      clear();
    }
    const std::size_t capacity = std::max(kFirstCapacity, entries_.size() * 2);
    std::vector<Entry> old = std::exchange(entries_, std::vector<Entry>(capacity));
    count_ = 0;
    for (Entry& entry : old) {
      if (entry.key != 0) {
        place(std::move(entry));
      }
    }
  }

  void place(Entry entry) {
    std::size_t at = entry.key & mask();
    while (entries_[at].key != 0) {
      at = (at + 1) & mask();
    }
    entries_[at] = std::move(entry);
    ++count_;
  }

  std::vector<Entry> entries_;
  std::size_t count_ = 0;
};

}  // namespace mood
