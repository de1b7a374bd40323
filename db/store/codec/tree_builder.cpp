#include "db/store/codec/tree_builder.h"

#include <algorithm>
#include <utility>

#include "db/diagnostics/invariant.h"

namespace mood {

namespace {

// An inner node is made with kUsualChildren. Edits may leave it with from kFewestChildren to twice
// the usual number. Those at a tree's right edge may have fewer.
constexpr std::size_t kUsualChildren = 24;
constexpr std::size_t kFewestChildren = 8;

}  // namespace

TreeBuilder::TreeBuilder(NodeIndex& index, NodeSink& sink, Type type, Ref<Node> old,
                         std::size_t size)
    : index_(index), sink_(sink), type_(type), old_(std::move(old)) {
  // What was appended joins the last leaf, or each append would leave a tiny leaf behind.
  if (old_ && old_->count < size) {
    splice_tree(old_, {old_->count - 1, 1, size - old_->count + 1});
  }
  if (old_) {
    MOOD_ALWAYS_ASSERT(old_->count == size);
    ahead_.push_back(old_.get());
  }
}

// Puts the next old node's children in its place, or passes it if it is a leaf.
void TreeBuilder::open_next_old() {
  const Node& node = *ahead_.back();
  ahead_.pop_back();
  if (node.height == 0) {
    next_old_place_ += node.count;
  }
  for (auto child = node.children.rbegin(); child != node.children.rend(); ++child) {
    ahead_.push_back(child->get());
  }
}

bool TreeBuilder::is_unchanged_at(std::size_t place) {
  while (!ahead_.empty() && next_old_place_ <= place) {
    if (next_old_place_ == place && index_.has(*ahead_.back())) {
      return true;
    }
    open_next_old();
  }
  return false;
}

std::optional<std::size_t> TreeBuilder::next_unchanged(std::size_t first, std::size_t limit) {
  for (std::size_t place = first; place < limit && !ahead_.empty(); place = next_old_place_) {
    if (is_unchanged_at(place)) {
      return place;
    }
  }
  return std::nullopt;
}

void TreeBuilder::skip_unchanged() {
  while (is_unchanged_at(done_)) {
    Node* node = ahead_.back();
    if (makes_way_for(*node)) {
      ahead_.pop_back();
      next_old_place_ = done_ += node->count;
      add(Ref<Node>(node));
    } else {
      open_next_old();
    }
  }
}

// The lower nodes to the left of `node` need parents before it can be added. If they are too few to
// have one of their own, this returns false, and they should share one with the node's children.
bool TreeBuilder::makes_way_for(const Node& node) {
  for (std::size_t height = 0; height < node.height && height < orphans_.size(); ++height) {
    if (const std::size_t count = orphans_[height].size(); count >= kFewestChildren) {
      close(height, count);
    } else if (count > 0) {
      return false;
    }
  }
  return true;
}

void TreeBuilder::add_leaf(std::size_t count, std::string_view bytes, std::span<const Int> uses) {
  done_ += count;
  add(store({type_, 0, count, bytes, uses}, {}));
}

void TreeBuilder::add(Ref<Node> node) {
  const std::size_t height = node->height;
  orphans_.resize(std::max(orphans_.size(), height + 1));
  orphans_[height].push_back(std::move(node));
  if (orphans_[height].size() == 2 * kUsualChildren) {
    close(height, kUsualChildren);
  }
}

// Gives a parent to the first `count` orphans of this height.
void TreeBuilder::close(std::size_t height, std::size_t count) {
  std::vector<Ref<Node>>& orphans = orphans_[height];
  const std::span<const Ref<Node>> children(orphans.data(), count);
  std::vector<Int> ids;
  std::size_t places = 0;
  for (const Ref<Node>& child : children) {
    ids.push_back(child->id);
    places += child->count;
  }
  Ref<Node> parent =
      store({type_, static_cast<std::uint8_t>(height + 1), places, {}, ids}, children);
  orphans.erase(orphans.begin(), orphans.begin() + static_cast<Int>(count));
  add(std::move(parent));
}

Ref<Node> TreeBuilder::finish() {
  for (std::size_t height = 0;; ++height) {
    const std::size_t count = orphans_[height].size();
    if (count == 1 && height + 1 == orphans_.size()) {
      return orphans_[height].front();
    }
    if (count > 0) {
      close(height, count);
    }
  }
}

// A node that the file has already is used again. But a value that repeats itself ordinarily gets a
// node for each repeat, so that it takes the room that its length suggests and needs no counts of
// uses. In a huge group, the time that everyone waits matters more.
Ref<Node> TreeBuilder::store(const NodeContents& contents, std::span<const Ref<Node>> children) {
  const NodeIndex::Digest digest = index_.digest_of(contents);
  Node* known = index_.find(digest);
  if (known != nullptr && (sink_.is_crowded() || matched_.insert(known).second)) {
    return Ref<Node>(known);
  }
  Ref<Node> node = make_ref<Node>();
  node->id = index_.new_id();
  node->count = static_cast<std::uint32_t>(contents.count);
  node->height = contents.height;
  node->digest = digest;
  node->children.assign(children.begin(), children.end());
  index_.add(node);
  if (known == nullptr) {
    matched_.insert(node.get());
  }
  sink_.put_node(node->id, contents);
  return node;
}

}  // namespace mood
