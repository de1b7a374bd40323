// Objects' locations and contents. Callers check permissions, and call the verbs that MOO code
// expects.
#pragma once

#include "db/world/world.h"

namespace mood {

// The object's `.contents`, in the order that MOO code sees. The list is cached until it changes.
Value contents_of(const Object& object);
// The first of the object's contents, or #-1 if it has none.
ObjId first_content(const Object& object);
// Whether `place` is `object` or lies anywhere inside it.
bool encloses(const World& world, const Object& object, ObjId place);

// `place` must be valid or #-1, and the object must not enclose it. `position` is where the object
// goes among the contents, counting from 1; with 0, or a position past the end, it goes last.
// `time` is for `.last_move`.
void move_object(World& world, Object& object, ObjId place, std::size_t position, Int time);
// Sets every `.last_move` to 0.
void forget_all_moves(World& world);

}  // namespace mood
