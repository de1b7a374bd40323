// The nodes that the file has, by id and by contents.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <unordered_map>
#include <unordered_set>

#include "db/value/nodes.h"

namespace mood {

// What a node's row says.
struct NodeContents {
  Type type = Type::Str;  // Of the value that it is part of.
  std::uint8_t height = 0;
  std::size_t count = 0;
  std::string_view bytes;     // Empty in an inner node.
  std::span<const Int> uses;  // An inner node's children, or the roots that a leaf's bytes name.
};

// A block may remember a node whose row has since been deleted, or one of another file. Only this
// index can say whether a node may be referred to.
class NodeIndex {
 public:
  using Digest = decltype(Node::digest);

  NodeIndex();

  // The hash has a secret key, so nobody can make two different nodes that have the same.
  Digest digest_of(const NodeContents& contents) const;

  bool has(const Node& node) const { return node.id != 0 && find(node.id) == &node; }
  // These give null if there is no such node.
  Node* find(Int id) const;
  Node* find(const Digest& digest) const;

  // Enters a node whose row exists, or is in the group being built.
  void add(const Ref<Node>& node);
  // Call it for each row that is deleted, before anything more is encoded.
  void remove(Int id);

  // Ids only go up, so a node's id is higher than those of all the nodes that it uses.
  Int new_id() { return ++last_id_; }
  void set_last_id(Int id) { last_id_ = id; }

 private:
  // Lets a set of nodes be searched by digest.
  struct ByDigest {
    using is_transparent = void;  // NOLINT(readability-identifier-naming): the library's name.
    static Digest key(const Digest& digest) { return digest; }
    static Digest key(const Node* node) { return node->digest; }
    std::size_t operator()(const auto& item) const noexcept { return key(item)[0]; }
    bool operator()(const auto& left, const auto& right) const { return key(left) == key(right); }
  };

  static constexpr std::size_t kSecretWords = 48;
  std::array<std::uint32_t, kSecretWords> secret_{};
  std::unordered_map<Int, Ref<Node>> by_id_;
  std::unordered_set<Node*, ByDigest, ByDigest> by_digest_;
  Int last_id_ = 0;
};

}  // namespace mood
