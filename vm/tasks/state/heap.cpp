#include "vm/tasks/state/heap.h"

#include <algorithm>

#include "db/diagnostics/invariant.h"

namespace mood {
namespace {

constexpr std::size_t kBranching = 4;  // A node's children then fill one cache line.
constexpr std::size_t kSmallCapacity = 1024;

std::size_t parent_of(std::size_t place) {
  return (place - 1) / kBranching;
}

}  // namespace

void Heap::push(HeapNode& node) {
  MOOD_ASSERT(!node.is_queued());
  entries_.emplace_back();
  sift_up(entries_.size() - 1, {node.key, &node});
}

void Heap::remove(HeapNode& node) {
  const std::size_t place = node.place;
  MOOD_ASSERT(place < entries_.size() && entries_[place].node == &node);
  MOOD_ASSERT(entries_[place].key == node.key);
  node.place = HeapNode::kNowhere;
  const Entry last = entries_.back();
  entries_.pop_back();
  if (place < entries_.size()) {
    if (place > 0 && precedes(last, entries_[parent_of(place)])) {
      sift_up(place, last);
    } else {
      sift_down(place, last);
    }
  }
  if (entries_.capacity() > kSmallCapacity && entries_.size() < entries_.capacity() / 8) {
    entries_.shrink_to_fit();
  }
}

inline void Heap::put(std::size_t place, Entry entry) {
  entries_[place] = entry;
  entry.node->place = static_cast<std::uint32_t>(place);
}

void Heap::sift_up(std::size_t place, Entry entry) {
  while (place > 0 && precedes(entry, entries_[parent_of(place)])) {
    put(place, entries_[parent_of(place)]);
    place = parent_of(place);
  }
  put(place, entry);
}

void Heap::sift_down(std::size_t place, Entry entry) {
  for (std::size_t first = (place * kBranching) + 1; first < entries_.size();
       first = (place * kBranching) + 1) {
    const std::size_t end = std::min(first + kBranching, entries_.size());
    std::size_t least = first;
    for (std::size_t child = first + 1; child < end; ++child) {
      least = precedes(entries_[child], entries_[least]) ? child : least;
    }
    if (!precedes(entries_[least], entry)) {
      break;
    }
    put(place, entries_[least]);
    place = least;
  }
  put(place, entry);
}

}  // namespace mood
