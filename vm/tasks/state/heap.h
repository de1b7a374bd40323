// A priority queue whose members know their place in it, so that any of them can leave quickly.
#pragma once

#include <cstdint>
#include <vector>

namespace mood {

// The base of whatever a Heap holds. A node is in one heap at most.
struct HeapNode {
  static constexpr std::uint32_t kNowhere = UINT32_MAX;

  bool is_queued() const { return place != kNowhere; }

  std::int64_t key = 0;            // The lowest comes first.
  std::uint64_t order = 0;         // Of two nodes with the same key, the lower order comes first.
  std::uint32_t place = kNowhere;  // The node's index in its heap.
};

// A min-heap that does not own its nodes. Do not change a node's key or order while it is queued.
class Heap {
 public:
  struct Entry {
    std::int64_t key;  // A copy, so that sifting seldom touches the nodes that it passes.
    HeapNode* node;
  };

  bool empty() const { return entries_.empty(); }
  std::size_t size() const { return entries_.size(); }
  const Entry& top() const { return entries_.front(); }
  // In no particular order.
  const std::vector<Entry>& entries() const { return entries_; }

  void push(HeapNode& node);
  void remove(HeapNode& node);

 private:
  void put(std::size_t place, Entry entry);
  void sift_up(std::size_t place, Entry entry);
  void sift_down(std::size_t place, Entry entry);

  std::vector<Entry> entries_;
};

inline bool precedes(const Heap::Entry& left, const Heap::Entry& right) {
  return left.key != right.key ? left.key < right.key : left.node->order < right.node->order;
}

}  // namespace mood
