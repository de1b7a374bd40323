// Making, recycling and renumbering objects. Callers check permissions, and call the verbs that MOO
// code expects.
#pragma once

#include "db/world/hierarchy.h"

namespace mood {

// Call these three only with parents that can_inherit_from() accepts. If `owner` is #-1, a numbered
// object owns itself.
Object& create_object(World& world, const Value& parents, ObjId owner);
// `id` must be a recycled number, no higher than max_object().
Object& recreate_object(World& world, ObjId id, const Value& parents, ObjId owner);
Value create_anonymous(World& world, const Value& parents, ObjId owner);

// Destroys the object. Its contents go to #-1, its children take its parents in its place, and what
// it owned passes to #-1 if the dialect says so. If a child cannot take those parents, this returns
// E_INVARG and the object stays, though earlier children keep their new parents.
Error recycle_object(World& world, Object& object, const StepReport& on_steps = {});

// Gives the object the lowest recycled number below its own, if there is one. Returns the number
// that it then has.
ObjId renumber_object(World& world, Object& object);
// Lowers max_object() to the highest number that is in use.
void reset_max_object(World& world);

}  // namespace mood
