// Builds the tree of one value, from left to right, out of new leaves and what is left of its old.
#pragma once

#include <cstddef>
#include <optional>
#include <unordered_set>
#include <vector>

#include "db/store/codec/node_index.h"

namespace mood {

// Takes the row of each new node.
class NodeSink {
 public:
  virtual ~NodeSink() = default;
  virtual void put_node(Int id, const NodeContents& contents) = 0;
  // Whether it has been given so much that it should be spared every node that it can be.
  virtual bool is_crowded() const = 0;
};

// The caller alternates between skip_unchanged() and encoding the places that it could not skip.
// A *place* is a byte of a string, an item of a list or an entry of a map.
class TreeBuilder {
 public:
  // `old` is what the value's block remembers, and may be null. `size` is its number of places.
  TreeBuilder(NodeIndex& index, NodeSink& sink, Type type, Ref<Node> old, std::size_t size);

  // The places before this one are in the tree.
  std::size_t done() const { return done_; }
  // Whether the old tree has a node to keep at `place`, which must not be before done(). If so, the
  // caller ends its leaf there and calls skip_unchanged().
  bool is_unchanged_at(std::size_t place);
  // The first such place from `first` on, if there is one before `limit`.
  std::optional<std::size_t> next_unchanged(std::size_t first, std::size_t limit);
  // Keeps the old nodes from done() on, up to the next change.
  void skip_unchanged();

  void add_leaf(std::size_t count, std::string_view bytes, std::span<const Int> uses);
  // Call it once every place is in the tree. Returns the root.
  Ref<Node> finish();

 private:
  void open_next_old();
  bool makes_way_for(const Node& node);
  void add(Ref<Node> node);
  void close(std::size_t height, std::size_t count);
  Ref<Node> store(const NodeContents& contents, std::span<const Ref<Node>> children);

  NodeIndex& index_;
  NodeSink& sink_;
  Type type_;
  std::size_t done_ = 0;
  Ref<Node> old_;
  // The old nodes that have not been passed yet, the next one last, and the place where it begins.
  std::vector<Node*> ahead_;
  std::size_t next_old_place_ = 0;
  // For each height, the nodes that have no parent yet.
  std::vector<std::vector<Ref<Node>>> orphans_;
  std::unordered_set<const Node*> matched_;  // The nodes that store() has made or found.
};

}  // namespace mood
