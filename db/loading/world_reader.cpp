#include "db/loading/world_reader.h"

#include <algorithm>
#include <unordered_set>

#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "db/world/world_internals.h"

namespace mood {

namespace {

void append_definitions(std::vector<Symbol>& symbols, const Object& object) {
  for (const PropertyDefinition& definition : definitions_of(object)) {
    symbols.push_back(definition.symbol);
  }
}

// Goes through `count` buckets of a hash table, which holds at most one entity a bucket on average.
template <typename Table>
bool list_ids_in(const Table& table, EntityCursor& cursor, std::size_t count,
                 std::vector<std::uint64_t>& ids) {
  if (cursor.bucket_count != 0 && cursor.bucket_count != table.bucket_count()) {
    // The table has grown and spread its entities anew, so go on from the same share of the way.
    cursor.bucket = cursor.bucket * table.bucket_count() / cursor.bucket_count;
  }
  cursor.bucket_count = table.bucket_count();
  const std::size_t end = std::min(cursor.bucket + count, cursor.bucket_count);
  for (; cursor.bucket < end; ++cursor.bucket) {
    for (auto entry = table.begin(cursor.bucket); entry != table.end(cursor.bucket); ++entry) {
      ids.push_back(entry->first);
    }
  }
  return !table.empty() && end < cursor.bucket_count;
}

}  // namespace

bool list_anonymous_ids(const World& world, EntityCursor& cursor, std::size_t count,
                        std::vector<std::uint64_t>& ids) {
  return list_ids_in(internals_of(world).entities.anons(), cursor, count, ids);
}

bool list_waif_ids(const World& world, EntityCursor& cursor, std::size_t count,
                   std::vector<std::uint64_t>& ids) {
  return list_ids_in(internals_of(world).entities.waifs(), cursor, count, ids);
}

Object* find_anonymous(const World& world, std::uint64_t id) {
  const auto entry = internals_of(world).entities.anons().find(id);
  return entry == internals_of(world).entities.anons().end() ? nullptr : entry->second->object;
}

Waif* find_waif(const World& world, std::uint64_t id) {
  const auto entry = internals_of(world).entities.waifs().find(id);
  return entry == internals_of(world).entities.waifs().end() ? nullptr : entry->second;
}

std::vector<Object*> all_anonymous(const World& world) {
  return internals_of(world).entities.anonymous_objects();
}

std::vector<Waif*> all_waifs(const World& world) {
  std::vector<Waif*> waifs;
  waifs.reserve(internals_of(world).entities.waifs().size());
  for (const auto& [id, waif] : internals_of(world).entities.waifs()) {
    waifs.push_back(waif);
  }
  std::sort(waifs.begin(), waifs.end(),
            [](const Waif* left, const Waif* right) { return left->id < right->id; });
  return waifs;
}

// The names that the object inherits, cached by shape. It climbs through single parents until it
// reaches a shape that is cached, or an object with no parent or several. Then it fills in the
// cache on the way back down, so that a long chain is walked only once.
const std::vector<Symbol>& DenseLayout::inherited(const Object& object) {
  std::vector<const Object*> line;
  const Object* top = &object;
  while (!inherited_.contains(top->shape) && parents_in(top->parents).size() == 1) {
    line.push_back(top);
    top = world_.find(parents_in(top->parents)[0]);
  }
  if (const auto [entry, is_new] = inherited_.try_emplace(top->shape); is_new) {
    for (const Object* ancestor : ancestors_of(world_, *top)) {
      append_definitions(entry->second, *ancestor);
    }
  }
  for (auto child = line.rbegin(); child != line.rend(); top = *child++) {
    const std::vector<Symbol>& above = inherited_[top->shape];
    std::vector<Symbol>& below = inherited_[(*child)->shape];
    append_definitions(below, *top);
    below.insert(below.end(), above.begin(), above.end());
  }
  return inherited_[object.shape];
}

const Object* DenseLayout::only_parent(const Object& object) const {
  const std::span<const Value> parents = parents_in(object.parents);
  return parents.size() == 1 ? world_.find(parents.front()) : nullptr;
}

// Every object that has a verb has a shape of its own, and caching all its properties for each
// would take more memory than the objects do. So this and inherited_view() ask about the parent.
std::vector<Symbol> DenseLayout::symbols(const Object& object) {
  const Object* parent = only_parent(object);
  const std::vector<Symbol>& above = inherited(parent != nullptr ? *parent : object);
  std::vector<Symbol> all;
  append_definitions(all, object);
  if (parent != nullptr) {
    append_definitions(all, *parent);
  }
  all.insert(all.end(), above.begin(), above.end());
  return all;
}

// The view of a property for which the object has no slot.
SlotView DenseLayout::inherited_view(const Object& object, Symbol name) const {
  const Object* parent = only_parent(object);
  const Slot* slot = parent != nullptr ? parent->own_slot(name) : nullptr;
  const InheritedProperty from_above =
      slot != nullptr ? InheritedProperty{.owner = slot->owner, .perms = slot->perms}
                      : inherited_property(world_, parent != nullptr ? *parent : object, name);
  const bool is_chown = (from_above.perms & kPropertyChown) != 0;
  return {nullptr, is_chown ? object.inheriting_owner : from_above.owner, name, from_above.perms};
}

std::vector<SlotView> DenseLayout::slot_views(const Object& object) {
  const std::vector<Symbol> names = symbols(object);
  std::vector<SlotView> views;
  views.reserve(names.size());
  std::unordered_set<Symbol> written;
  for (const Symbol name : names) {
    if (const Slot* slot = object.own_slot(name)) {
      const bool is_own = !slot->value.is(Type::Clear) && written.insert(name).second;
      views.push_back({is_own ? &slot->value : nullptr, slot->owner, name, slot->perms});
    } else {
      views.push_back(inherited_view(object, name));
    }
  }
  return views;
}

std::vector<Slot> DenseLayout::slots(const Object& object) {
  std::vector<Slot> dense;
  for (const auto& [value, owner, name, perms] : slot_views(object)) {
    dense.push_back({.value = value != nullptr ? *value : Value::clear(),
                     .perms = perms,
                     .name = name,
                     .owner = owner});
  }
  return dense;
}

std::vector<Symbol> DenseLayout::waif_properties(const Object& waif_class) {
  std::vector<Symbol> names = symbols(waif_class);
  std::erase_if(names,
                [&](Symbol name) { return !world_.symbols().unprefixed(name).is(Type::Str); });
  return names;
}

std::vector<const Value*> DenseLayout::waif_values(const Waif& waif) {
  std::vector<const Value*> values;
  if (const Object* waif_class = world_.find(waif.class_id)) {
    for (const Symbol symbol : waif_properties(*waif_class)) {
      const Value& name = world_.symbols().unprefixed(symbol);
      const auto own =
          std::find_if(waif.properties.begin(), waif.properties.end(),
                       [&](const WaifProperty& each) { return each.name.shares(name); });
      values.push_back(own == waif.properties.end() ? nullptr : &own->value);
    }
  }
  return values;
}

}  // namespace mood
