// The changes to a property that reach an object's descendants too. Callers check permissions.
#pragma once

#include "db/world/world.h"

namespace mood {

// Each returns false, and changes nothing, if the new name is that of a built-in property or is
// already defined by the object, an ancestor or a descendant. Renaming and deleting also fail if
// the object does not itself define `symbol`. Adding and deleting may invalidate anonymous
// descendants (invalidation.h).
bool add_property(World& world, Object& object, const Value& name, Value value, ObjId owner,
                  std::uint8_t perms);
bool rename_property(World& world, Object& object, Symbol symbol, const Value& name);
bool delete_property(World& world, Object& object, Symbol symbol);

// The object must have the property, but need not define it.
void set_property_info(World& world, Object& object, Symbol symbol, ObjId owner,
                       std::uint8_t perms);

}  // namespace mood
