// Objects' parents and children, and their flags. Callers check permissions.
#pragma once

#include <functional>
#include <vector>

#include "db/world/world.h"

namespace mood {

// Here and in creation.h, `parents` must be a valid object, #-1, or a list of valid objects.

// A callback that is told how many objects or properties a long change is about to visit. It may
// throw to stop the change, provided that the transaction is then rolled back.
using StepReport = std::function<void(std::size_t steps)>;

// False if a parent is listed twice, or two ancestors define a property of the same name.
bool can_inherit_from(World& world, const Value& parents);
// Returns Error::None on success, E_RECMOVE if the object would become its own ancestor, or
// E_INVARG if a parent is repeated or two properties would have the same name. The change may
// invalidate anonymous descendants (invalidation.h), except those in `spared`. It is E_INVARG too
// unless those are distinct anonymous children of the object.
Error change_parents(World& world, Object& object, const Value& parents,
                     const StepReport& on_steps = {}, std::span<const Value> spared = {});

// Lists of objects, in the order that MOO code sees. Each is cached until it changes.
Value children_of(const Object& object);
Value players_of(World& world);

// Both lists are in depth-first order and hold each object once. They leave out the object itself,
// and anonymous objects.
std::vector<Object*> ancestors_of(const World& world, const Object& object);
std::vector<Object*> descendants_of(const World& world, const Object& object);
// Whether `object` is `ancestor` or descends from it.
bool is_a(const World& world, const Object& object, const Object& ancestor);

void set_flag(World& world, Object& object, ObjectFlag flag, bool enabled);

}  // namespace mood
