// Making, recycling and renumbering objects. Callers check permissions, and call the verbs that MOO
// code expects.
#pragma once

#include "db/world/hierarchy.h"

namespace mood {

// These need can_inherit_from(). With no owner, a numbered object owns itself.
Object& create_object(World& world, const Value& parents, ObjId owner);
// `id` is a recycled number, no higher than max_object().
Object& recreate_object(World& world, ObjId id, const Value& parents, ObjId owner);
Value create_anonymous(World& world, const Value& parents, ObjId owner);

// Puts the object and its contents nowhere, gives its children its parents, and leaves what it
// owned to #-1. It is E_INVARG, and the object stays, if a child cannot take those parents.
Error recycle_object(World& world, Object& object, const StepReport& on_steps = {});

// Gives the object the lowest recycled number below its own, if there is one.
ObjId renumber_object(World& world, Object& object);
// Lowers max_object() to the highest number that is in use.
void reset_max_object(World& world);

}  // namespace mood
