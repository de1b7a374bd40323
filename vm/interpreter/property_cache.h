// Reads and writes a property through an inline cache, in the cases where the cache has the answer.
#pragma once

#include "db/diagnostics/invariant.h"
#include "db/lookup/property_lookup.h"
#include "vm/runtime/routine.h"

namespace mood::interpreter {

// Returns false if no property has ever had this name.
inline bool resolve_symbol(World& world, PropertyCache& cache, const Value& name) {
  if (!cache.resolved) {
    const std::optional<Symbol> symbol = world.symbols().find(name.as_str());
    cache.resolved = symbol.has_value();
    cache.symbol = symbol.value_or(cache.symbol);
    if (symbol && !is_builtin_property(*symbol)) {
      cache.slot_name = *symbol;
    }
  }
  return cache.resolved;
}

// The object's own slot for the property, or null. It looks first where the last object had it.
[[gnu::always_inline]] inline Slot* cached_slot(PropertyCache& cache, Object& object) {
  if (cache.hint < object.slots.size() && object.slots[cache.hint].name == cache.slot_name) {
    return &object.slots[cache.hint];
  }
  Slot* slot = object.own_slot(cache.slot_name);
  if (slot != nullptr) {
    cache.hint = static_cast<std::uint32_t>(slot - object.slots.data());
  }
  return slot;
}

// The value, if the cache knows where it is and the programmer may read it; otherwise null.
[[gnu::always_inline]] inline const Value* cached_read(const World& world, PropertyCache& cache,
                                                       Object& object, ObjId programmer) {
  const Slot* slot = cached_slot(cache, object);
  MOOD_ASSERT(object.shape->stamp != cache.stamp ||
              is_still_true(world.objects(), object, cache.symbol, cache.inherited));
  Property property;
  if (slot != nullptr && !slot->value.is(Type::Clear)) {
    property = {&slot->value, slot->owner, slot->perms};
  } else if (object.shape->stamp != cache.stamp) {
    return nullptr;
  } else if (slot != nullptr) {
    property = {cache.inherited.value, slot->owner, slot->perms};
  } else {
    const InheritedProperty& inherited = cache.inherited;
    if ((inherited.perms & kPropertyRead) != 0) [[likely]] {
      return inherited.value;
    }
    const bool chowns = (inherited.perms & kPropertyChown) != 0;
    property = {inherited.value, chowns ? object.inheriting_owner : inherited.owner};
  }
  return allows(world, property, programmer, kPropertyRead) ? property.value : nullptr;
}

[[gnu::always_inline]] inline bool may_write(const World& world, const Slot& slot,
                                             ObjId programmer) {
  return allows(world, {&slot.value, slot.owner, slot.perms}, programmer, kPropertyWrite);
}

// The slot's value, if it can simply be overwritten: the programmer may write it, it is not clear,
// and the open transaction has already saved it for a rollback. Otherwise null.
[[gnu::always_inline]] inline Value* overwritable_value(const World& world, Slot* slot,
                                                        ObjId programmer) {
  if (slot == nullptr || !slot->journaled || slot->value.is(Type::Clear)) {
    return nullptr;
  }
  return may_write(world, *slot, programmer) ? &slot->value : nullptr;
}

}  // namespace mood::interpreter
