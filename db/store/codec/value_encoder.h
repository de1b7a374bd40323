// Encodes values as bytes, and stores the large and the widely held ones apart.
#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <span>
#include <vector>

#include "db/store/codec/bytes.h"
#include "db/store/codec/cuts.h"
#include "db/store/codec/tree_builder.h"

namespace mood {

// When a value is stored apart: if its encoding has `alone` bytes or more, or if the copies that
// its other holders would need come to `copies` bytes.
struct ApartRule {
  bool applies(std::size_t bytes, const Value& value) const;

  std::size_t alone = 0;
  std::size_t copies = 0;
};

// The encoding builds up in out(), and the roots that it names in uses(), until clear().
class ValueEncoder {
 public:
  // This one keeps everything inline, so it is only for small values.
  ValueEncoder() = default;
  ValueEncoder(NodeIndex& index, NodeSink& sink) : index_(&index), sink_(&sink) {}

  ByteWriter& out() { return out_; }
  std::vector<Int>& uses() { return uses_; }
  void clear();

  // Appends the value. Returns the id of its root if it is stored apart, and otherwise 0.
  Int write(const Value& value, ApartRule rule);
  // Stores a string, list or map apart, whatever its size, and appends nothing. Returns its root.
  Int store_apart(const Value& value);
  // Appends a reference to a value that is stored apart, and returns `root`.
  Int refer_to(Int root);

 private:
  // A list or a map that is being encoded. Its *parts* are its items, or its keys and values.
  struct Level {
    const Value* value = nullptr;
    std::span<const Value> parts;
    std::size_t next = 0;       // The part to encode next.
    std::size_t tag_at = 0;     // Where the collection begins in `out_`,
    std::size_t leaf_at = 0;    // and where the parts that are in no leaf yet do.
    std::size_t first_use = 0;  // Where the roots that those parts name begin in `uses_`.
    CutFinder cuts;
    bool takes_in_old = false;          // See pass_boundary().
    std::unique_ptr<TreeBuilder> tree;  // Null while it may still turn out to be inline.
  };

  Int begin(const Value& value, ApartRule rule);
  void write_scalars(Level& level);
  void open(const Value& collection);
  void pass_boundary(Level& level);
  void end_leaf(Level& level);
  Int close(ApartRule rule);
  Int store_string(const Value& string);
  Int remembered_root(const Value& value, std::size_t places) const;

  NodeIndex* index_ = nullptr;
  NodeSink* sink_ = nullptr;
  ByteWriter out_;
  std::vector<Int> uses_;
  std::deque<Level> levels_;
};

// Sorts the ids and removes repeats, which is how a row lists the roots that its encoding names.
void tidy_uses(std::vector<Int>& uses, std::size_t first = 0);

}  // namespace mood
