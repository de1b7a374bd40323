#include "db/world/slot_edits.h"

#include "db/objects/slots.h"
#include "db/world/world_internals.h"

namespace mood {

void put_slot(World& world, Object& object, Slot slot) {
  if (Slot* old = object.own_slot(slot.name)) {
    internals_of(world).undo.save_slot(object, *old);
  } else {
    internals_of(world).undo.save_missing_slot(object, slot.name);
  }
  internals_of(world).links.note_owner(object, slot.owner);
  slot.journaled = true;
  place_slot(object, std::move(slot));
}

void erase_slot(World& world, Object& object, Symbol symbol) {
  if (Slot* old = object.own_slot(symbol)) {
    internals_of(world).undo.save_slot(object, *old);
    remove_slot(object, symbol);
  }
}

}  // namespace mood
