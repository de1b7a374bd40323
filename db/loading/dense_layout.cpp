#include "db/loading/dense_layout.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace mood {

// Sees to it that `inherited_` has the shape of each of the object's parents. It works up from the
// object with a stack of its own, since a chain may be deeper than the C++ stack.
void DenseLayout::keep_layouts_above(const Object& object) {
  std::vector<const Object*> pending;
  const auto add_missing_parents = [&](const Object& child) {
    const std::size_t before = pending.size();
    for (const Value& id : parents_in(child.parents)) {
      if (const Object* parent = world_.find(id); !inherited_.contains(parent->shape)) {
        pending.push_back(parent);
      }
    }
    return pending.size() > before;
  };
  for (add_missing_parents(object); !pending.empty();) {
    const Object& next = *pending.back();
    if (inherited_.contains(next.shape)) {
      pending.pop_back();
    } else if (!add_missing_parents(next)) {
      inherited_.emplace(next.shape, from_parents(next));
    }
  }
}

// What the object inherits: for each parent in turn, what that defines and then what it inherits.
// The parents' shapes must be in `inherited_`.
std::vector<DenseLayout::Position> DenseLayout::from_parents(const Object& object) {
  const std::span<const Value> parents = parents_in(object.parents);
  std::vector<Position> positions;
  for (const Value& id : parents) {
    const Object& parent = *world_.find(id);
    const std::vector<Position>& above = inherited_.at(parent.shape);
    if (parents.size() == 1) {
      positions.reserve(definitions_of(parent).size() + above.size());
    }
    for (const PropertyDefinition& definition : definitions_of(parent)) {
      const Slot* slot = parent.own_slot(definition.symbol);
      positions.push_back({slot, slot});
    }
    for (const auto& [definition, nearest] : above) {
      const Slot* slot = parent.own_slot(definition->name);
      positions.push_back({definition, slot != nullptr ? slot : nearest});
    }
  }
  if (parents.size() > 1) {
    drop_repeats(positions);
  }
  return positions;
}

// A definition that comes by way of several parents keeps only its first position.
void DenseLayout::drop_repeats(std::vector<Position>& positions) {
  ++pass_;
  std::unordered_set<const Slot*> hidden;
  std::erase_if(positions, [&](const Position& position) {
    Sighting& first = sighting_of(position.definition->name);
    if (first.pass != pass_) {
      first = {pass_, position.definition};
      return false;
    }
    return first.definition == position.definition || !hidden.insert(position.definition).second;
  });
  positions.shrink_to_fit();
}

DenseLayout::Sighting& DenseLayout::sighting_of(Symbol name) {
  const auto index = static_cast<std::size_t>(name);
  if (index >= sightings_.size()) {
    sightings_.resize(index + 1);
  }
  return sightings_[index];
}

std::vector<SlotView> DenseLayout::bare_views(const Object& object) {
  keep_layouts_above(object);
  const std::vector<Position> inherited = from_parents(object);
  std::vector<SlotView> views;
  views.reserve(definitions_of(object).size() + inherited.size());
  for (const PropertyDefinition& definition : definitions_of(object)) {
    views.push_back({.name = definition.symbol});
  }
  for (const auto& [definition, nearest] : inherited) {
    const bool chowns = (nearest->perms & kPropertyChown) != 0;
    views.push_back({.owner = chowns ? object.inheriting_owner : nearest->owner,
                     .name = nearest->name,
                     .perms = nearest->perms});
  }
  ++pass_;
  for (SlotView& view : views) {
    view.is_hidden = std::exchange(sighting_of(view.name).pass, pass_) == pass_;
  }
  return views;
}

std::vector<SlotView> DenseLayout::slot_views(const Object& object) {
  std::vector<SlotView> views = bare_views(object);
  for (SlotView& view : views) {
    if (const Slot* slot = object.own_slot(view.name)) {
      view.value = view.is_hidden || slot->value.is(Type::Clear) ? nullptr : &slot->value;
      view.owner = slot->owner;
      view.perms = slot->perms;
    }
  }
  return views;
}

const std::vector<SlotView>& DenseLayout::waif_properties(const Object& waif_class) {
  const auto [entry, is_new] = waif_properties_.try_emplace(&waif_class);
  if (is_new) {
    for (const SlotView& view : bare_views(waif_class)) {
      if (world_.symbols().unprefixed(view.name).is(Type::Str)) {
        entry->second.push_back(view);
      }
    }
  }
  return entry->second;
}

std::vector<const Value*> DenseLayout::waif_values(const Waif& waif) {
  std::vector<const Value*> values;
  if (const Object* waif_class = world_.find(waif.class_id)) {
    for (const SlotView& view : waif_properties(*waif_class)) {
      const Value& name = world_.symbols().unprefixed(view.name);
      const auto own = std::ranges::find_if(
          waif.properties, [&](const WaifProperty& each) { return each.name.shares(name); });
      values.push_back(view.is_hidden || own == waif.properties.end() ? nullptr : &own->value);
    }
  }
  return values;
}

}  // namespace mood
