#include "db/store/codec/node_index.h"

#include <xxhash.h>
#include <algorithm>
#include <random>

namespace mood {

NodeIndex::NodeIndex() {
  std::random_device random;
  std::ranges::generate(secret_, std::ref(random));
}

// A leaf's bytes hold the ids that it uses, and its count follows from them.
NodeIndex::Digest NodeIndex::digest_of(const NodeContents& contents) const {
  const std::span<const std::byte> bytes = contents.height == 0
                                               ? std::as_bytes(std::span(contents.bytes))
                                               : std::as_bytes(contents.uses);
  const XXH128_hash_t hash =
      XXH3_128bits_withSecret(bytes.data(), bytes.size(), secret_.data(), sizeof secret_);
  return {hash.low64 ^ static_cast<std::uint8_t>(contents.type), hash.high64 ^ contents.height};
}

Node* NodeIndex::find(Int id) const {
  const auto found = by_id_.find(id);
  return found != by_id_.end() ? found->second.get() : nullptr;
}

Node* NodeIndex::find(const Digest& digest) const {
  const auto found = by_digest_.find(digest);
  return found != by_digest_.end() ? *found : nullptr;
}

void NodeIndex::add(const Ref<Node>& node) {
  by_id_.emplace(node->id, node);
  by_digest_.insert(node.get());
}

void NodeIndex::remove(Int id) {
  const auto found = by_id_.find(id);
  if (found == by_id_.end()) {
    return;
  }
  if (find(found->second->digest) == found->second.get()) {
    by_digest_.erase(found->second.get());
  }
  by_id_.erase(found);
}

}  // namespace mood
