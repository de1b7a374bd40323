// Inserting and removing an object's slots as part of the open transaction.
#pragma once

#include "db/world/world.h"

namespace mood {

// Afterwards the caller renews the shapes below the object, whose cached lookups may now be wrong.
void put_slot(World& world, Object& object, Slot slot);
void erase_slot(World& world, Object& object, Symbol symbol);

}  // namespace mood
