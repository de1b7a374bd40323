// Makes anonymous objects invalid.
//
// Stunt keeps no list of an object's anonymous children, so it cannot adjust them when the
// properties that they inherit change. It declares them invalid instead, without calling their
// `recycle` verbs. So does mood, in a dialect with `invalidates_anonymous`. The anonymous objects
// that a change is about to invalidate are *doomed*.
#pragma once

#include <span>

#include "db/world/world.h"

namespace mood {

// Destroys an anonymous object, so that every reference to it is invalid. It touches no quota.
void destroy_anonymous(World& world, Object& object);

// Destroys each object, and gives its owner's quota back. An object may be listed more than once.
void invalidate_all(World& world, std::span<Object* const> doomed);
// The same for the anonymous children of an object whose number is about to go, if the dialect
// invalidates them.
void invalidate_anonymous_children(World& world, const Object& parent);

}  // namespace mood
