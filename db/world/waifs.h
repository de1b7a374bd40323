// Making waifs, and reading and writing their properties with a programmer's permissions.
#pragma once

#include <span>

#include "db/world/world.h"

namespace mood {

Value new_waif(World& world, ObjId class_id, ObjId owner);

// `name` has no prefix. Each returns Error::None, or the error that MOO code gets.
Error get_waif_property(World& world, Waif& waif, const Str& name, ObjId programmer, Value& result);
Error set_waif_property(World& world, Waif& waif, const Str& name, ObjId programmer, Value value);

// Whether its :recycle verb has had its turn, which comes only once.
bool is_finalized(const Waif& waif);

// For db's own files, when classes change. `classes` is sorted.
void drop_waif_values(World& world, std::span<const ObjId> classes, Symbol symbol);
void rename_waif_values(World& world, std::span<const ObjId> classes, Symbol from, Symbol to);
// Leaves the class's waifs with no values, and #-1 as their class.
void invalidate_waifs(World& world, ObjId class_id);

}  // namespace mood
