#include "db/world/properties.h"

#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/lookup/property_lookup.h"
#include "db/world/containment.h"
#include "db/world/hierarchy.h"
#include "db/world/slot_edits.h"
#include "db/world/world_internals.h"

namespace mood {

namespace {

ObjId owner_for(const Object& object, const InheritedProperty& inherited) {
  return (inherited.perms & kPropertyChown) != 0 ? object.inheriting_owner : inherited.owner;
}

ObjectFlag flag_named(Symbol symbol) {
  switch (symbol) {
    case Symbol::Programmer:
      return kProgrammerFlag;
    case Symbol::Wizard:
      return kWizardFlag;
    case Symbol::Readable:
      return kReadableFlag;
    case Symbol::Writable:
      return kWritableFlag;
    case Symbol::Fertile:
      return kFertileFlag;
    default:
      return kAnonymousFlag;
  }
}

}  // namespace

InheritedProperty inherited_property(World& world, const Object& object, Symbol symbol) {
  return look_up_inherited(world.objects(), internals_of(world).shapes, object, symbol,
                           Sought::Value)
      .inherited;
}

std::optional<Property> find_property(World& world, Object& object, Symbol symbol) {
  const Slot* slot = object.own_slot(symbol);
  if (slot != nullptr && !slot->value.is(Type::Clear)) {
    return Property{&slot->value, slot->owner, slot->perms, false};
  }
  const InheritedProperty inherited = inherited_property(world, object, symbol);
  if (inherited.value == nullptr) {
    return std::nullopt;
  }
  if (slot != nullptr) {
    return Property{inherited.value, slot->owner, slot->perms, true};
  }
  return Property{inherited.value, owner_for(object, inherited), inherited.perms, true};
}

const Value* property_value(World& world, ObjId id, std::string_view name) {
  Object* object = world.find(id);
  const std::optional<Symbol> symbol = world.symbols().find(name);
  if (object == nullptr || !symbol) {
    return nullptr;
  }
  const std::optional<Property> property = find_property(world, *object, *symbol);
  return property ? property->value : nullptr;
}

void set_property_value(World& world, Object& object, Symbol symbol, Value value) {
  if (Slot* slot = object.own_slot(symbol)) {
    const bool was_clear = slot->value.is(Type::Clear);
    internals_of(world).undo.save_slot(object, *slot);
    slot->value = std::move(value);
    if (!was_clear) {
      return;
    }
  } else {
    const InheritedProperty inherited = inherited_property(world, object, symbol);
    MOOD_ASSERT(inherited.value != nullptr);
    put_slot(world, object,
             {.value = std::move(value),
              .perms = inherited.perms,
              .name = symbol,
              .owner = owner_for(object, inherited)});
  }
  internals_of(world).shapes.renew_below(object);
}

void clear_property(World& world, Object& object, Symbol symbol) {
  Slot* slot = object.own_slot(symbol);
  if (slot == nullptr || slot->value.is(Type::Clear)) {
    return;
  }
  const InheritedProperty inherited = inherited_property(world, object, symbol);
  if (slot->perms == inherited.perms && slot->owner == owner_for(object, inherited)) {
    erase_slot(world, object, symbol);
  } else {
    internals_of(world).undo.save_slot(object, *slot);
    slot->value = Value::clear();
  }
  internals_of(world).shapes.renew_below(object);
}

Value builtin_property(Object& object, Symbol symbol) {
  switch (symbol) {
    case Symbol::Name:
      return object.name;
    case Symbol::Owner:
      return object.owner;
    case Symbol::Location:
      return object.location;
    case Symbol::LastMove:
      return object.last_move.to_value();
    case Symbol::Contents:
      return contents_of(object);
    default:
      return object.has(flag_named(symbol));
  }
}

void set_builtin_property(World& world, Object& object, Symbol symbol, const Value& value) {
  if (symbol == Symbol::Name) {
    internals_of(world).undo.save_head(object);
    // The store writes a separate copy of the name into each object's row. So a long name is copied
    // here too, rather than shared, so that each use of it costs memory as well as disk.
    constexpr std::size_t kLongestSharedName = 256;
    object.name = value.view().size() > kLongestSharedName ? Value(value.view()) : value;
  } else if (symbol == Symbol::Owner) {
    internals_of(world).undo.save_head(object);
    object.owner = value.as_obj();
    internals_of(world).links.note_owner(object, object.owner);
  } else {
    set_flag(world, object, flag_named(symbol), value.is_true());
  }
}

}  // namespace mood
