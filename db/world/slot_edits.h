// Inserting and removing an object's slots as part of the open transaction.
#pragma once

#include "db/world/world.h"

namespace mood {

// After either of these, the caller must renew the shapes below the object, whose cached lookups
// may have become wrong.
void put_slot(World& world, Object& object, Slot slot);
void erase_slot(World& world, Object& object, Symbol symbol);

}  // namespace mood
