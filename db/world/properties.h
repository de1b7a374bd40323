// Finding, reading and changing properties. Callers check permissions.
#pragma once

#include <optional>

#include "db/lookup/found.h"
#include "db/world/world.h"

namespace mood {

// What the object's ancestors give it for the property, ignoring its own slot.
InheritedProperty inherited_property(World& world, const Object& object, Symbol symbol);

// A property as one object sees it, whether from its own slot or by inheritance. It is valid only
// until the world next changes.
struct Property {
  const Value* value = nullptr;  // Never clear.
  ObjId owner = kNothing;
  std::uint8_t perms = 0;
  bool is_clear = false;  // The object has no value of its own, so `value` is an ancestor's.
};

// These find only properties that some object defines, never built-in ones such as `.name`.
std::optional<Property> find_property(World& world, Object& object, Symbol symbol);
const Value* property_value(World& world, ObjId id, std::string_view name);

inline bool allows(const World& world, const Property& property, ObjId who, PropertyPerm perm) {
  return (property.perms & perm) != 0 || property.owner == who || world.is_wizard(who);
}

// The object must have the property. Afterwards its slot exists and is journaled.
void set_property_value(World& world, Object& object, Symbol symbol, Value value);
// The object must inherit the property: one that it defines cannot be cleared.
void clear_property(World& world, Object& object, Symbol symbol);

Value builtin_property(Object& object, Symbol symbol);
// Sets `.name`, for which the value must be a string; `.owner`, for which it must be an object; or
// a flag, which is set if the value is true.
void set_builtin_property(World& world, Object& object, Symbol symbol, const Value& value);

}  // namespace mood
