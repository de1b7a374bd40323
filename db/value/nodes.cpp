#include "db/value/nodes.h"

#include <algorithm>

#include "db/diagnostics/invariant.h"
#include "db/value/map.h"
#include "db/value/str.h"

namespace mood {

namespace {

// Following one edit takes about as long as encoding this much weight.
constexpr std::size_t kWeightOfEdit = 1024;

// Makes the node one that no other tree has, and forgets its row.
Node& forget(Ref<Node>& node) {
  if (node->refs != 1) {
    Ref<Node> copy = make_ref<Node>();
    copy->count = node->count;
    copy->edits = node->edits;
    copy->height = node->height;
    copy->children = node->children;
    node = std::move(copy);
  }
  node->id = 0;
  return *node;
}

// The splice must lie within the node. This recurses no deeper than the tree's height.
void splice_node(Ref<Node>& reference, Splice splice) {
  Node& node = forget(reference);
  MOOD_ASSERT(splice.at < node.count && splice.at + splice.removed <= node.count);
  node.count = static_cast<std::uint32_t>(node.count - splice.removed + splice.added);
  if (node.height == 0) {
    return;
  }
  auto child = node.children.begin();
  for (; splice.at >= (*child)->count; ++child) {
    splice.at -= (*child)->count;
  }
  // The first child that the splice touches takes all that is added.
  do {
    const std::size_t removed = std::min(splice.removed, (*child)->count - splice.at);
    if (removed == (*child)->count && splice.added == 0) {
      child = node.children.erase(child);
    } else {
      splice_node(*child++, {splice.at, removed, splice.added});
    }
    splice = {.removed = splice.removed - removed};
  } while (splice.removed > 0);
}

}  // namespace

Ref<Node>* tree_of(const Value& value) {
  switch (value.type()) {
    case Type::Str:
      return tree_of_string(value.as_str());
    case Type::List:
      return &value.as_list().tree;
    case Type::Map:
      return &value.as_map().tree;
    default:
      return nullptr;
  }
}

void splice_tree(Ref<Node>& tree, Splice splice) {
  if (splice.at >= tree->count) {
    return;
  }
  splice.removed = std::min(splice.removed, tree->count - splice.at);
  if (tree->height == 0 || splice.removed == tree->count) {
    tree = {};
  } else {
    splice_node(tree, splice);
  }
}

void forget_edited(Ref<Node>& tree, const Counted& block, Splice splice) {
  splice_tree(tree, splice);
  if (tree && tree->id == 0 && ++tree->edits > block.extra_weight / kWeightOfEdit) {
    tree = {};
  }
}

}  // namespace mood
