// Visits the values that a list, map, waif or anonymous object holds directly.
#pragma once

#include "db/objects/object.h"
#include "db/value/entity.h"
#include "db/value/map.h"

namespace mood {

// Whether a value of this type can hold others.
inline bool is_holder(const Value& value) {
  return value.is_counted() && !value.is(Type::Str);
}

// Calls `visit` with each held value that can itself hold others.
template <typename Visit>
void for_each_held(Type type, const Counted& block, Visit visit) {
  const auto offer = [&](const Value& value) {
    if (is_holder(value)) {
      visit(value);
    }
  };
  if (type == Type::List) {
    for (const Value& item : static_cast<const List&>(block)) {
      offer(item);
    }
  } else if (type == Type::Map) {
    for (const MapEntry& entry : static_cast<const Map&>(block).unordered_entries()) {
      offer(entry.key);
      offer(entry.value);
    }
  } else if (type == Type::Waif) {
    for (const WaifProperty& property : static_cast<const Waif&>(block).properties) {
      offer(property.value);
    }
  } else if (const Object* object = static_cast<const Anon&>(block).object) {
    for (const Slot& slot : object->slots) {
      offer(slot.value);
    }
  }
}

}  // namespace mood
