// Works out one reference's share of a value's memory, a little at a time and without recursion.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <unordered_map>
#include <vector>

#include "db/value/value.h"
#include "vm/holdings/effort.h"

namespace mood::holdings {

// A block's *sum* is its own bytes and a share of each of its parts, and a share of the block is
// that sum divided by its count of references. The sums of shared blocks that took long to work out
// are remembered, so that a list which many hold is not walked for each.
class ValueWalk {
 public:
  // Returns nothing if the effort ran out first. The next call then goes on from the same position,
  // in whatever `value` has become by then.
  std::optional<double> share_of(const Value& value, Effort& effort);
  // Makes the next call of share_of() start from the beginning.
  void forget_position() { path_.clear(); }

 private:
  // A list or map that is being walked. After a pause its pointers may dangle until retrace().
  struct Level {
    const Counted* block = nullptr;
    std::span<const Value> parts;
    std::size_t next = 0;  // The part that is being walked, or is next.
    double sum = 0;
    std::size_t effort_before = 0;
    bool was_replaced = false;  // The sum mixes two blocks, so it must not be remembered.
  };

  struct Remembered {
    double sum = 0;
    // If the weight differs, the block has been edited, or freed and its address used again.
    std::uint32_t extra_weight = 0;
  };
  using Generation = std::unordered_map<const Counted*, Remembered>;

  // The value's share, if it needs no walk.
  std::optional<double> share_at_once(const Value& value);
  void enter(const Value& collection, const Effort& effort);
  // Takes the last level off the path, and returns its share.
  double leave(const Effort& effort);
  // Follows the path down from `root` again, and cuts it short where it no longer leads anywhere.
  void retrace(const Value& root);
  std::optional<double> recall(const Counted& block);
  void remember(const Counted& block, double sum);

  std::vector<Level> path_;
  // When `young_` is full it replaces `old_`, so the sums that have not been used lately go.
  Generation young_;
  Generation old_;
};

}  // namespace mood::holdings
