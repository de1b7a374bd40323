#include "db/store/reading/node_reader.h"

#include <algorithm>

#include "db/store/sql/id_list.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "db/value/parts.h"
#include "db/value/str.h"

namespace mood {

namespace {

enum NodeColumn : std::uint8_t { kId, kType, kHeight, kCount, kBytes, kUses };

constexpr Int kGreatestHeight = 32;
// A node's count is trusted this far when making room for its value. A larger value has to grow.
constexpr Int kMostRoomForParts = Int{1} << 23;
constexpr Int kMostRoomForBytes = Int{1} << 27;

[[noreturn]] void refuse_node(Int id, const std::string& cause) {
  throw DamagedData("node " + std::to_string(id) + " " + cause);
}

Value empty_value(Row root) {
  const auto room = [&](Int most) {
    return static_cast<std::size_t>(std::clamp<Int>(root[kCount].integer, 0, most));
  };
  switch (root[kType].integer) {
    case type_code(Type::Str):
      return str_with_capacity(room(kMostRoomForBytes));
    case type_code(Type::List):
      return list_with_capacity(room(kMostRoomForParts));
    case type_code(Type::Map):
      return map_with_capacity(room(kMostRoomForParts));
    default:
      refuse_node(root[kId].integer, "is of no type that a node can have");
  }
}

std::size_t size_of(const Value& value) {
  return value.is(Type::Map) ? value.as_map().size() : places_in(value);
}

}  // namespace

NodeReader::NodeReader(Database& database, ValueDecoder& decoder, NodeIndex& index,
                       EditedRows& edited)
    : decoder_(decoder),
      index_(&index),
      edited_(&edited),
      find_(std::in_place, database,
            "SELECT " + layout_of(Table::Nodes).columns + ", checksum FROM nodes WHERE id = ?"),
      row_(layout_of(Table::Nodes).width() + 1) {}

// A node refers only to lower ids, so no value can come to wait for itself.
const Value& NodeReader::value(Int root) {
  if (const auto found = values_.find(root); found != values_.end()) {
    return found->second;
  }
  if (edited_ != nullptr) {
    edited_->claim_database();
  }
  std::vector<Loading> stack;
  stack.push_back(begin(root));
  while (!stack.empty()) {
    Loading& loading = stack.back();
    if (!loading.awaited.empty()) {
      const Int needed = loading.awaited.back();
      loading.awaited.pop_back();
      if (!values_.contains(needed)) {
        stack.push_back(begin(needed));
      }
    } else if (!loading.unread.empty()) {
      read_next(loading);
    } else {
      values_.emplace(loading.root, finish(loading));
      stack.pop_back();
    }
  }
  if (find_) {
    find_->reset();
  }
  fetched_ = 0;
  return values_.at(root);
}

Row NodeReader::fetch(Int id) {
  if (!find_) {
    const Row row = source_(id);
    if (row.empty()) {
      refuse_node(id, "is missing");
    }
    return row;
  }
  if (id <= 0 || (id != fetched_ && !find_->with(id).step())) {
    refuse_node(id, "is missing");
  }
  fetched_ = id;
  find_->read(row_);
  return row_;
}

void NodeReader::check_unless_known(Int id, Row row) {
  if (index_ != nullptr && index_->find(id) == nullptr) {
    edited_->check_node(row);
  }
}

NodeReader::Loading NodeReader::begin(Int root) {
  const Row row = fetch(root);
  const Int height = std::clamp<Int>(row[kHeight].integer, 0, kGreatestHeight);
  const Int count = std::clamp<Int>(row[kCount].integer, 1, UINT32_MAX);
  return {.root = root,
          .value = empty_value(row),
          .unread = {{root, height}},
          .nodes_left = static_cast<std::size_t>(count * (height + 1))};
}

void NodeReader::read_next(Loading& loading) {
  const auto [id, height] = loading.unread.back();
  const Type type = loading.value.type();
  const Row row = fetch(id);
  std::vector<Int> uses = parse_id_list(row[kUses].bytes);
  const auto is_earlier = [own = id](Int used) { return used > 0 && used < own; };
  if (row[kType].integer != type_code(type) || row[kHeight].integer != height ||
      !std::ranges::all_of(uses, is_earlier) || loading.nodes_left == 0) {
    check_unless_known(id, row);
    refuse_node(id, "does not fit into its tree");
  }
  if (height == 0 && !std::ranges::all_of(uses, [&](Int root) { return values_.contains(root); })) {
    loading.awaited.assign(uses.rbegin(), uses.rend());
    return;
  }
  check_unless_known(id, row);
  loading.unread.pop_back();
  --loading.nodes_left;
  if (height > 0) {
    for (auto child = uses.rbegin(); child != uses.rend(); ++child) {
      loading.unread.emplace_back(*child, height - 1);
    }
    loading.inner.push_back({id, static_cast<std::uint8_t>(height), std::move(uses)});
    return;
  }
  const std::string_view bytes = row[kBytes].bytes;
  if (type == Type::Str) {
    str_append(loading.value, bytes);
    loading.places += bytes.size();
  }
  enter(id, {type, 0, type == Type::Str ? bytes.size() : read_parts(loading, bytes, uses), bytes});
}

// Adds a leaf's items or entries to the value, and returns how many places they are.
std::size_t NodeReader::read_parts(Loading& loading, std::string_view bytes,
                                   std::span<const Int> roots) {
  std::vector<Value> values;
  for (const Int root : roots) {
    values.push_back(values_.at(root));
  }
  const std::size_t before = loading.places;
  for (ByteReader in(bytes); in.remaining() > 0; ++loading.places) {
    Value part = decoder_.read(in, {values, roots});
    if (loading.value.is(Type::List)) {
      list_append(loading.value, std::move(part));
      continue;
    }
    Value value = decoder_.read(in, {values, roots});
    if (part.is(Type::None)) {
      loading.gaps.push_back(loading.places);
    } else {
      require_map_key(part);
      map_exchange(loading.value, std::move(part), std::move(value), decoder_.text());
    }
  }
  return loading.places - before;
}

// An inner node's count comes from its children, which must have been entered.
void NodeReader::enter(Int id, const NodeContents& contents) {
  if (index_ == nullptr || index_->find(id) != nullptr) {
    return;
  }
  const Ref<Node> node = make_ref<Node>();
  node->id = id;
  node->count = static_cast<std::uint32_t>(contents.count);
  node->height = contents.height;
  node->digest = index_->digest_of(contents);
  node->children.reserve(contents.uses.size());
  for (const Int child : contents.uses) {
    node->count += node->children.emplace_back(index_->find(child))->count;
  }
  index_->add(node);
}

Value NodeReader::finish(Loading& loading) {
  for (auto inner = loading.inner.rbegin(); inner != loading.inner.rend(); ++inner) {
    enter(inner->id, {loading.value.type(), inner->height, 0, {}, inner->children});
  }
  Value value = std::move(loading.value);
  Ref<Node> tree(index_ != nullptr ? index_->find(loading.root) : nullptr);
  // Only an edit by hand can make the value differ from what its tree describes.
  if (size_of(value) + loading.gaps.size() != loading.places) {
    tree = {};
  }
  if (value.is(Type::Str) && !decoder_.text().admits(value.view())) {
    return decoder_.string(value.view());
  }
  for (auto gap = loading.gaps.rbegin(); tree && gap != loading.gaps.rend(); ++gap) {
    splice_tree(tree, {.at = *gap, .removed = 1});
  }
  if (Ref<Node>* remembered = tree_of(value)) {
    *remembered = std::move(tree);
  }
  return decoder_.intern(std::move(value));
}

}  // namespace mood
