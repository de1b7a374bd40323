// Making waifs, and reading and writing their properties with a programmer's permissions.
#pragma once

#include <span>
#include <vector>

#include "db/world/world.h"

namespace mood {

Value new_waif(World& world, ObjId class_id, ObjId owner);

// `name` is given without the leading colon. Each returns Error::None, or the error that MOO code
// gets.
Error get_waif_property(World& world, Waif& waif, const Str& name, ObjId programmer, Value& result);
Error set_waif_property(World& world, Waif& waif, const Str& name, ObjId programmer, Value value);
// For `waif.name[key]...[key] = part`, where the property was read as `whole`. Gives the waif's own
// value, ready to be edited in place, or null if the assignment must go the usual way.
Value* waif_property_to_edit(World& world, Waif& waif, const Str& name, ObjId programmer,
                             const Value& whole, std::vector<Value> keys, const Value& part);

// Whether the waif has had its one chance to run its `recycle` verb.
bool is_finalized(const Waif& waif);

// db's own files call these when the classes lose a property, or it is renamed, to drop or rename
// the values that their waifs hold for it. `classes` must be sorted.
void drop_waif_values(World& world, std::span<const ObjId> classes, Symbol symbol);
void rename_waif_values(World& world, std::span<const ObjId> classes, Symbol from, Symbol to);
// Leaves the class's waifs with no values, and #-1 as their class.
void invalidate_waifs(World& world, ObjId class_id);

}  // namespace mood
