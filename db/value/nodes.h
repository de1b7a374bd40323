// What a block remembers of how it was stored, so that storing it again costs only what changed.
//
// The store keeps a large string, list or map as a tree of *nodes*, each a row that never changes.
// A *leaf* holds a stretch of the value: some of a string's bytes, a list's items or a map's
// entries. An inner node lists its children. The block points to a copy of that tree in memory,
// without the contents. An edit *forgets* the nodes on the path to what it touches, and the store
// writes only those afresh. Appending forgets nothing: the tree just covers less than the block.
//
// A copy of a block shares its tree. Forgetting is always safe, since it only causes more writing.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "db/value/ref.h"
#include "db/value/value.h"

namespace mood {

struct Node : Shared {
  Int id = 0;               // Its row. 0 once it is forgotten.
  std::uint32_t count = 0;  // How many bytes, items or entries of the block it covers.
  std::uint32_t edits = 0;  // In a root, the number of edits since it was stored.
  std::uint8_t height = 0;  // 0 for a leaf. Children are one lower than their parent.
  std::array<std::uint64_t, 2> digest{};  // A hash of the row's contents.
  std::vector<Ref<Node>> children;
};

// A stretch of a block that an edit replaces: `removed` places from `at` on become `added` places.
struct Splice {
  std::size_t at = 0;
  std::size_t removed = 0;
  std::size_t added = 0;
};

// Where the value's block keeps its tree. Null for a short string, or for any other type than a
// string, list or map.
Ref<Node>* tree_of(const Value& value);

// Brings a tree, which may not be null, into line with an edit of its block.
void splice_tree(Ref<Node>& tree, Splice splice);

// Like splice_tree(), but drops the tree of a block that has been edited so often that storing all
// of it is cheaper than following more edits.
void forget_edited(Ref<Node>& tree, const Counted& block, Splice splice);

inline void note_edit(Ref<Node>& tree, const Counted& block, Splice splice) {
  if (tree) [[unlikely]] {
    forget_edited(tree, block, splice);
  }
}

}  // namespace mood
