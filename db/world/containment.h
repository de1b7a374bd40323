// What lies inside what. Callers check permissions, and call the verbs that MOO code expects.
#pragma once

#include "db/world/world.h"

namespace mood {

// A list in the order that MOO code sees. It is cached until it changes.
Value contents_of(const Object& object);
// #-1 if it is empty.
ObjId first_content(const Object& object);
// Whether `place` is `object` or lies anywhere inside it.
bool encloses(const World& world, const Object& object, ObjId place);

// `place` is valid or #-1, and not enclosed by the object. Positions count from 1; with 0 or one
// past the end, the object goes last. `time` is for `.last_move`.
void move_object(World& world, Object& object, ObjId place, std::size_t position, Int time);
// Sets every `.last_move` to 0.
void forget_all_moves(World& world);

}  // namespace mood
