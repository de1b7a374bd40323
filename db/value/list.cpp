#include "db/value/list.h"

#include <algorithm>
#include <functional>
#include <memory>
#include <new>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/value/block.h"
#include "db/value/content.h"
#include "db/value/nodes.h"

namespace mood {
namespace {

constexpr std::size_t kMaxCount = 0x7FFF'FFFF;
constexpr std::size_t kFirstGrowth = 3;

Value* items_of(List& list) {
  return const_cast<Value*>(list.begin());
}

List& editable(const Value& list) {
  return const_cast<List&>(list.as_list());
}

std::size_t list_block_size(std::size_t capacity) {
  block::require_at_most(capacity, kMaxCount);
  return sizeof(List) + capacity * sizeof(Value);
}

std::uint64_t weight_of(std::span<const Value> items) {
  std::uint64_t weight = 0;
  for (const Value& item : items) {
    weight += item.weight();
  }
  return weight;
}

bool has_true_weight(const List& list) {
  return list.size() > block::kMostItemsChecked ||
         list.extra_weight == block::saturate(kEmptyCollectionWeight + weight_of(list.items()));
}

// Updates the list's weight after an edit. Call it only once the items are in place, since it may
// have to add them all up again.
void reweigh(List& list, std::uint64_t added, std::uint64_t removed) {
  if (list.extra_weight == block::kSaturatedWeight && removed > added) [[unlikely]] {
    list.extra_weight = block::saturate(kEmptyCollectionWeight + weight_of(list.items()));
  } else {
    list.extra_weight = block::saturate(list.extra_weight + added - removed);
  }
  MOOD_ASSERT(has_true_weight(list));
}

void set_count(List& list, std::size_t count) {
  live_content += kItemContent * (static_cast<Int>(count) - list.count);
  list.count = static_cast<std::uint32_t>(count);
}

// Appends copies of the items. The list must be unshared, and already have room for them.
void copy_to_end(List& list, std::span<const Value> items) {
  MOOD_ASSERT(list.refs == 1 && list.count + items.size() <= list.capacity);
  Value* place = items_of(list) + list.count;
  std::uint64_t weight = list.extra_weight;
  for (const Value& item : items) {
    weight += item.weight();
    new (place++) Value(item);
  }
  set_count(list, list.count + items.size());
  list.extra_weight = block::saturate(weight);
}

// Makes room for `count` items, by copying a shared list or by growing an unshared one. A copy gets
// no spare room, since most copies are stored and never grow again.
[[gnu::noinline]] List& copy_or_grow(Value& value, std::size_t count) {
  List* list = &editable(value);
  if (list->refs != 1) {
    Value copy = list_with_capacity(count);
    copy_to_end(editable(copy), list->items());
    editable(copy).tree = list->tree;
    value = std::move(copy);
    return editable(value);
  }
  const std::size_t capacity = std::max(count, std::size_t{list->capacity} * 2 + kFirstGrowth);
  list = static_cast<List*>(
      block::reallocate(list, list_block_size(capacity), (capacity - count) * sizeof(Value)));
  list->capacity = static_cast<std::uint32_t>(capacity);
  block::rebind(value, list);
  return *list;
}

// Makes the list unshared, with room for `extra` more items.
List& prepare(Value& value, std::size_t extra) {
  List& list = editable(value);
  MOOD_ASSERT(has_true_weight(list));
  if (list.refs == 1 && list.count + extra <= list.capacity) [[likely]] {
    return list;
  }
  return copy_or_grow(value, list.count + extra);
}

bool lies_in_list(std::span<const Value> items, const List& list) {
  const std::less<> before;
  return !before(items.data(), list.begin()) && before(items.data(), list.end());
}

}  // namespace

Value Value::list_of(std::initializer_list<Value> items) {
  return list_copying({items.begin(), items.size()});
}

Value list_with_capacity(std::size_t capacity) {
  List* list = new (block::allocate(list_block_size(capacity))) List;
  list->extra_weight = kEmptyCollectionWeight;
  list->capacity = static_cast<std::uint32_t>(capacity);
  return Value::adopt(Type::List, list);
}

Value list_copying(std::span<const Value> items) {
  Value list = list_with_capacity(items.size());
  copy_to_end(editable(list), items);
  return list;
}

Value list_taking(std::span<Value> items) {
  Value value = list_with_capacity(items.size());
  List& list = editable(value);
  Value* place = items_of(list);
  std::uint64_t weight = kEmptyCollectionWeight;
  for (Value& item : items) {
    weight += item.weight();
    new (place++) Value(std::move(item));
  }
  set_count(list, items.size());
  list.extra_weight = block::saturate(weight);
  return value;
}

Value list_range(const List& list, std::size_t first, std::size_t count) {
  Value range = list_copying(list.items().subspan(first, count));
  if (list.tree && count > list.size() / 2) {
    Ref<Node>& tree = editable(range).tree = list.tree;
    note_edit(tree, list, {.at = first + count, .removed = list.size() - first - count});
    if (first > 0) {
      note_edit(tree, list, {.removed = first});
    }
  }
  return range;
}

void list_append(Value& list, Value item) {
  List& edited = prepare(list, 1);
  edited.extra_weight = block::saturate(edited.extra_weight + item.weight());
  live_content += kItemContent;
  new (items_of(edited) + edited.count++) Value(std::move(item));
}

void list_extend(Value& list, std::span<const Value> items) {
  if (items.empty()) {
    return;
  }
  // If the items lie in the list itself, hold a second reference to it. That makes prepare() copy
  // the list, and keeps the items alive at their old address meanwhile.
  const Value source = lies_in_list(items, list.as_list()) ? list : Value();
  copy_to_end(prepare(list, items.size()), items);
}

void list_extend(Value& list, const List& tail) {
  const std::size_t size = list.as_list().size();
  // Taken first, since `tail` may be the list itself.
  Ref<Node> tree = tail.size() > size ? tail.tree : Ref<Node>();
  list_extend(list, tail.items());
  if (tree) {
    if (size > 0) {
      note_edit(tree, list.block(), {.added = size});
    }
    editable(list).tree = std::move(tree);
  }
}

void list_insert(Value& list, std::size_t index, Value item) {
  MOOD_ASSERT(index <= list.as_list().size());
  List& edited = prepare(list, 1);
  Value* place = items_of(edited) + index;
  block::relocate(place + 1, place, edited.count - index);
  set_count(edited, edited.size() + 1);
  edited.extra_weight = block::saturate(edited.extra_weight + item.weight());
  new (place) Value(std::move(item));
  note_edit(edited.tree, edited, {.at = index, .added = 1});
}

Value list_exchange(Value& list, std::size_t index, Value item) {
  MOOD_ASSERT(index < list.as_list().size());
  List& edited = prepare(list, 0);
  Value* place = items_of(edited) + index;
  Value old(std::move(*place));
  new (place) Value(std::move(item));
  reweigh(edited, place->weight(), old.weight());
  note_edit(edited.tree, edited, {index, 1, 1});
  return old;
}

void list_replace(Value& list, std::size_t index, std::size_t count, std::span<const Value> items) {
  const List& old = list.as_list();
  MOOD_ASSERT(index + count <= old.size());
  if (old.refs != 1) {
    Value copy = list_with_capacity(old.size() - count + items.size());
    copy_to_end(editable(copy), old.items().first(index));
    copy_to_end(editable(copy), items);
    copy_to_end(editable(copy), old.items().subspan(index + count));
    editable(copy).tree = old.tree;
    note_edit(editable(copy).tree, old, {index, count, items.size()});
    list = std::move(copy);
    return;
  }
  // Copy the new items first, since they may lie in the list itself, or inside one of the items
  // that are about to be destroyed.
  const Value held = items.empty() ? Value() : list_copying(items);
  if (!items.empty()) {
    items = held.as_list().items();
  }
  List& edited = prepare(list, items.size() > count ? items.size() - count : 0);
  Value* place = items_of(edited) + index;
  const std::uint64_t removed = weight_of({place, count});
  std::destroy_n(place, count);
  if (items.size() != count) {
    block::relocate(place + items.size(), place + count, edited.count - index - count);
  }
  std::uninitialized_copy(items.begin(), items.end(), place);
  set_count(edited, edited.count - count + items.size());
  reweigh(edited, weight_of(items), removed);
  note_edit(edited.tree, edited, {index, count, items.size()});
}

}  // namespace mood
