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

}  // namespace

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

std::vector<Symbol> DenseLayout::symbols(const Object& object) {
  const std::vector<Symbol>& above = inherited(object);
  std::vector<Symbol> all;
  all.reserve(definitions_of(object).size() + above.size());
  append_definitions(all, object);
  all.insert(all.end(), above.begin(), above.end());
  return all;
}

std::vector<Slot> DenseLayout::slots(Object& object) {
  const std::vector<Symbol> names = symbols(object);
  std::vector<Slot> dense;
  dense.reserve(names.size());
  std::unordered_set<Symbol> written;
  for (const Symbol name : names) {
    const Property property = find_property(world_, object, name).value_or(Property{});
    const bool is_own = !property.is_clear && written.insert(name).second;
    dense.push_back({.value = is_own ? *property.value : Value::clear(),
                     .perms = property.perms,
                     .name = name,
                     .owner = property.owner});
  }
  return dense;
}

std::vector<Symbol> DenseLayout::waif_properties(const Object& waif_class) {
  std::vector<Symbol> names = symbols(waif_class);
  std::erase_if(names,
                [&](Symbol name) { return !world_.symbols().unprefixed(name).is(Type::Str); });
  return names;
}

std::vector<Value> DenseLayout::waif_values(const Waif& waif) {
  std::vector<Value> values;
  if (const Object* waif_class = world_.find(waif.class_id)) {
    for (const Symbol symbol : waif_properties(*waif_class)) {
      const Value& name = world_.symbols().unprefixed(symbol);
      const auto own =
          std::find_if(waif.properties.begin(), waif.properties.end(),
                       [&](const WaifProperty& each) { return each.name.shares(name); });
      values.push_back(own == waif.properties.end() ? Value::clear() : own->value);
    }
  }
  return values;
}

}  // namespace mood
