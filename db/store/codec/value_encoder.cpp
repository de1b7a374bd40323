#include "db/store/codec/value_encoder.h"

#include <algorithm>
#include <bit>

#include "db/store/codec/encoding.h"
#include "db/value/entity.h"
#include "db/value/walk.h"

namespace mood {

namespace {

// For a part of a list or a map.
constexpr ApartRule kPartRule{.alone = kSmallestLeafBytes, .copies = kSmallestLeafBytes};
constexpr ApartRule kAlwaysApart{};

// However many hold a value that is smaller than this, a node for it would not pay. Nor could so
// short a string remember one.
constexpr std::size_t kSmallestWidelyHeldBytes = 96;

void put(ByteWriter& out, ValueTag tag) {
  out.byte(static_cast<std::uint8_t>(tag));
}

// Writes the whole of a scalar, or only the tag and size of a list or a map.
[[gnu::always_inline]] inline void encode_start(ByteWriter& out, const Value& value) {
  switch (value.type()) {
    case Type::Clear:
      return put(out, ValueTag::Clear);
    case Type::None:
      return put(out, ValueTag::None);
    case Type::Bool:
      return put(out, value.as_bool() ? ValueTag::True : ValueTag::False);
    case Type::Int:
      put(out, ValueTag::Integer);
      return out.integer(value.as_int());
    case Type::Obj:
      put(out, ValueTag::Obj);
      return out.integer(number(value.as_obj()));
    case Type::Err:
      put(out, ValueTag::Err);
      return out.count(static_cast<std::uint64_t>(value.as_error()));
    case Type::Float:
      put(out, ValueTag::Float);
      return out.word(std::bit_cast<std::uint64_t>(value.as_float()));
    case Type::Str:
      put(out, ValueTag::Str);
      return out.text(value.view());
    case Type::List:
      put(out, ValueTag::List);
      return out.count(value.as_list().size());
    case Type::Map:
      put(out, ValueTag::Map);
      return out.count(value.as_map().size());
    case Type::Anon:
      put(out, ValueTag::Anon);
      return out.count(value.as_anon().id);
    case Type::Waif:
      put(out, ValueTag::Waif);
      return out.count(value.as_waif().id);
  }
}

std::size_t parts_per_place(const Value& collection) {
  return collection.is(Type::Map) ? 2 : 1;
}

// A map with a tree is taken as it lies, gaps and all, since sorting it would move its entries.
std::span<const Value> parts_as_stored(const Value& collection) {
  if (collection.is(Type::Map) && collection.as_map().tree) {
    const std::span<const MapEntry> entries = collection.as_map().unordered_entries();
    return {reinterpret_cast<const Value*>(entries.data()), entries.size() * 2};
  }
  return parts_of(collection);
}

}  // namespace

bool ApartRule::applies(std::size_t bytes, const Value& value) const {
  return bytes >= alone ||
         (bytes >= kSmallestWidelyHeldBytes && bytes * (value.block().refs - 1) >= copies);
}

void tidy_uses(std::vector<Int>& uses, std::size_t first) {
  const auto begin = uses.begin() + static_cast<Int>(first);
  std::sort(begin, uses.end());
  uses.erase(std::unique(begin, uses.end()), uses.end());
}

void ValueEncoder::clear() {
  out_.cut_back();
  uses_.clear();
}

Int ValueEncoder::store_apart(const Value& value) {
  const std::size_t size = out_.size();
  const Int root = write(value, kAlwaysApart);
  out_.cut_back(size);
  uses_.pop_back();
  return root;
}

Int ValueEncoder::write(const Value& value, ApartRule rule) {
  if (!value.is_counted()) {
    encode_start(out_, value);
    return 0;
  }
  Int root = begin(value, rule);
  while (!levels_.empty()) {
    Level& level = levels_.back();
    if (level.tree || out_.size() - level.leaf_at >= kSmallestLeafBytes) {
      pass_boundary(level);
    }
    if (level.next == level.parts.size()) {
      root = close(levels_.size() == 1 ? rule : kPartRule);
    } else if (level.parts[level.next].is_counted()) {
      begin(level.parts[level.next++], kPartRule);
    } else {
      write_scalars(level);
    }
  }
  return root;
}

// Writes one scalar, and those that follow it for as long as no leaf could end.
void ValueEncoder::write_scalars(Level& level) {
  const std::size_t limit = level.tree ? 0 : level.leaf_at + kSmallestLeafBytes;
  const Value* part = &level.parts[level.next];
  const Value* const end = level.parts.data() + level.parts.size();
  do {
    encode_start(out_, *part++);
  } while (part != end && !part->is_counted() && out_.size() < limit);
  level.next = static_cast<std::size_t>(part - level.parts.data());
}

// Writes all of the value, unless it is a list or a map whose parts must be encoded: that gets a
// Level. Returns the root, if it wrote one.
Int ValueEncoder::begin(const Value& value, ApartRule rule) {
  if (value.is(Type::Str) && index_ != nullptr && rule.applies(value.view().size(), value)) {
    return refer_to(store_string(value));
  }
  if (!is_collection(value)) {
    encode_start(out_, value);
    return 0;
  }
  if (*tree_of(value)) {
    const std::size_t places = parts_as_stored(value).size() / parts_per_place(value);
    if (const Int root = remembered_root(value, places); root != 0) {
      return refer_to(root);
    }
  }
  open(value);
  return 0;
}

// The root that the value's block remembers, if the file has it and it covers all of the block.
Int ValueEncoder::remembered_root(const Value& value, std::size_t places) const {
  const Ref<Node>* tree = tree_of(value);
  const bool is_whole = index_ != nullptr && tree != nullptr && *tree && (*tree)->count == places &&
                        index_->has(**tree);
  return is_whole ? (*tree)->id : 0;
}

Int ValueEncoder::refer_to(Int root) {
  put(out_, ValueTag::Node);
  out_.count(static_cast<std::uint64_t>(root));
  uses_.push_back(root);
  return root;
}

void ValueEncoder::open(const Value& collection) {
  Level& level = levels_.emplace_back();
  level.value = &collection;
  level.tag_at = out_.size();
  encode_start(out_, collection);
  level.leaf_at = out_.size();
  level.first_use = uses_.size();
  const Ref<Node>& old = *tree_of(collection);
  if (index_ == nullptr || !old || old->height == 0) {
    level.parts = parts_of(collection);
    return;
  }
  level.parts = parts_as_stored(collection);
  level.tree = std::make_unique<TreeBuilder>(*index_, *sink_, collection.type(), old,
                                             level.parts.size() / parts_per_place(collection));
}

// Call it between two parts. It may end the leaf there, and skip the parts that have not changed.
//
// A leaf that is too small to end takes in the old leaf that follows it, and all of that one. To be
// cut sooner would leave another small leaf, and so on to the value's end.
void ValueEncoder::pass_boundary(Level& level) {
  const std::size_t width = parts_per_place(*level.value);
  if (index_ == nullptr || (width == 2 && level.next % 2 != 0)) {
    return;
  }
  const std::string_view leaf = out_.view().substr(level.leaf_at);
  const bool meets_old =
      level.tree && level.tree->is_unchanged_at(width == 2 ? level.next / 2 : level.next);
  if (!leaf.empty() && leaf.size() < kSmallestLeafBytes) {
    level.takes_in_old = level.takes_in_old || meets_old;
    return;
  }
  const auto may_cut = [&] {
    return level.takes_in_old ? leaf.size() >= 2 * kLargestLeafBytes
                              : level.cuts.find(leaf).has_value();
  };
  if (!leaf.empty() && (meets_old || may_cut())) {
    end_leaf(level);
  }
  if (meets_old) {
    level.tree->skip_unchanged();
    level.next = level.tree->done() * width;
  }
}

void ValueEncoder::end_leaf(Level& level) {
  if (!level.tree) {
    level.tree =
        std::make_unique<TreeBuilder>(*index_, *sink_, level.value->type(), Ref<Node>(), 0);
  }
  tidy_uses(uses_, level.first_use);
  level.tree->add_leaf((level.next / parts_per_place(*level.value)) - level.tree->done(),
                       out_.view().substr(level.leaf_at),
                       std::span(uses_).subspan(level.first_use));
  out_.cut_back(level.leaf_at);
  uses_.resize(level.first_use);
  level.cuts = {};
  level.takes_in_old = false;
}

// Ends the innermost level. If it is to be apart, its root takes the place of its encoding.
Int ValueEncoder::close(ApartRule rule) {
  Level& level = levels_.back();
  const std::size_t bytes = out_.size() - level.leaf_at;
  Int root = 0;
  if (level.tree || (index_ != nullptr && rule.applies(bytes, *level.value))) {
    if (bytes > 0 || !level.tree) {
      end_leaf(level);
    }
    const Ref<Node>& tree = *tree_of(*level.value) = level.tree->finish();
    out_.cut_back(level.tag_at);
    root = refer_to(tree->id);
  }
  levels_.pop_back();
  return root;
}

Int ValueEncoder::store_string(const Value& string) {
  const std::string_view bytes = string.view();
  if (const Int root = remembered_root(string, bytes.size()); root != 0) {
    return root;
  }
  Ref<Node>* remembered = tree_of(string);
  const bool has_old = remembered != nullptr && *remembered && (*remembered)->height > 0;
  TreeBuilder tree(*index_, *sink_, Type::Str, has_old ? *remembered : Ref<Node>(), bytes.size());
  if (bytes.empty()) {
    tree.add_leaf(0, {}, {});
  }
  for (tree.skip_unchanged(); tree.done() < bytes.size(); tree.skip_unchanged()) {
    const std::string_view rest = bytes.substr(tree.done());
    const std::size_t cut = CutFinder().find(rest).value_or(rest.size());
    // The leaf ends at an unchanged one instead, if that is sooner or only a little later.
    const std::optional<std::size_t> unchanged = tree.next_unchanged(
        tree.done() + kSmallestLeafBytes, tree.done() + cut + kSmallestLeafBytes);
    const std::size_t size = unchanged ? *unchanged - tree.done() : cut;
    tree.add_leaf(size, rest.substr(0, size), {});
  }
  const Ref<Node> root = tree.finish();
  if (remembered != nullptr) {
    *remembered = root;
  }
  return root->id;
}

}  // namespace mood
