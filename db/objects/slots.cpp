#include "db/objects/slots.h"

#include <algorithm>

namespace mood {

namespace {

std::vector<Slot>::iterator position_of(Object& object, Symbol symbol) {
  return std::lower_bound(object.slots.begin(), object.slots.end(), symbol,
                          [](const Slot& slot, Symbol name) { return slot.name < name; });
}

}  // namespace

void place_slot(Object& object, Slot slot) {
  object.slot_mask |= Object::mask_bit(slot.name);
  const auto position = position_of(object, slot.name);
  if (position != object.slots.end() && position->name == slot.name) {
    *position = std::move(slot);
  } else {
    object.slots.insert(position, std::move(slot));
  }
}

void remove_slot(Object& object, Symbol symbol) {
  if (object.own_slot(symbol) == nullptr) {
    return;
  }
  object.slots.erase(position_of(object, symbol));
  object.slot_mask = 0;
  for (const Slot& slot : object.slots) {
    object.slot_mask |= Object::mask_bit(slot.name);
  }
}

}  // namespace mood
