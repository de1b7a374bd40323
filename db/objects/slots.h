// Inserting and removing an object's slots, keeping them sorted and their mask current.
#pragma once

#include "db/objects/object.h"

namespace mood {

// Neither of these saves anything in the undo log; db/world/slot_edits.h has the forms that do.
// place_slot() replaces any slot of the same name.
void place_slot(Object& object, Slot slot);
void remove_slot(Object& object, Symbol symbol);

}  // namespace mood
