#include "db/loading/thinner.h"

#include <algorithm>
#include <utility>

#include "db/value/blank.h"
#include "db/value/compare.h"

namespace mood {

namespace {

// Whether the object would have the same value, owner and permissions without the slot.
bool is_implied(const Slot& slot, const SlotView& inherited) {
  return slot.value.is(Type::Clear) && slot.perms == inherited.perms &&
         slot.owner == inherited.owner;
}

// See UnplacedValue::place.
Value place_at(World& world, const std::vector<SlotView>& views, std::size_t index) {
  return index < views.size() ? Value(world.symbols().name(views[index].name))
                              : Value(static_cast<Int>(index) + 1);
}

}  // namespace

void Thinner::thin(Object& object, std::vector<Slot> dense) {
  object.inheriting_owner = object.owner;
  const std::vector<SlotView> views = layout_.bare_views(object);
  const std::size_t own_count = definitions_of(object).size();
  if (dense.size() != views.size()) {
    Misfit& misfit = misfit_of(object);
    misfit.given_slots = dense.size();
    misfit.properties = views.size();
    dense.resize(std::max(dense.size(), own_count), {.value = 0, .owner = object.owner});
  }
  note_clashes(object, views);
  for (std::size_t index = 0; index < dense.size(); ++index) {
    Slot& slot = dense[index];
    if (index >= views.size() || views[index].is_hidden) {
      if (!is_blank(slot.value)) {
        misfit_of(object).unplaced.push_back(
            {place_at(world_, views, index), std::move(slot.value)});
      }
    } else if (index < own_count || !is_implied(slot, views[index])) {
      slot.name = views[index].name;
      object.slots.push_back(std::move(slot));
    }
  }
}

// A clash that the object merely inherits from its only parent has been noted further up.
void Thinner::note_clashes(Object& object, const std::vector<SlotView>& views) {
  std::vector<Symbol> hidden;
  for (const SlotView& view : views) {
    if (view.is_hidden) {
      hidden.push_back(view.name);
    }
  }
  if (hidden.empty()) {
    return;
  }
  std::ranges::sort(hidden);
  const std::size_t suspects =
      parents_in(object.parents).size() > 1 ? views.size() : definitions_of(object).size();
  for (const SlotView& view : std::span(views).first(suspects)) {
    if (!view.is_hidden && std::ranges::binary_search(hidden, view.name)) {
      misfit_of(object).clashes.push_back(view.name);
    }
  }
}

void Thinner::place_waif_value(Waif& waif, std::size_t index, Value value) {
  Object* waif_class = world_.find(waif.class_id);
  if (waif_class == nullptr || is_blank(value)) {
    return;
  }
  const std::vector<SlotView>& views = layout_.waif_properties(*waif_class);
  if (index < views.size()) {
    const Value& name = world_.symbols().unprefixed(views[index].name);
    const auto own = std::ranges::find_if(
        waif.properties, [&](const WaifProperty& each) { return each.name.shares(name); });
    if (own == waif.properties.end() && !views[index].is_hidden) {
      waif.properties.push_back({name, std::move(value)});
      return;
    }
    if (own != waif.properties.end() && equal(own->value, value, world_.text(), Case::Match)) {
      return;  // It only repeats what the waif has.
    }
  }
  misfit_of(*waif_class)
      .unplaced.push_back({place_at(world_, views, index), std::move(value), Value(waif)});
}

Misfit& Thinner::misfit_of(Object& object) {
  const auto [entry, is_new] = misfit_indexes_.try_emplace(&object, misfits_.size());
  if (is_new) {
    misfits_.push_back({.object = &object});
  }
  return misfits_[entry->second];
}

}  // namespace mood
