// What a lookup of a property or a verb finds, in the form that the caches keep.
#pragma once

#include <cstdint>

#include "db/objects/object.h"

namespace mood {

// What every object of one shape has for a property, where it has no slot or a clear one.
// It holds for as long as the shape's stamp does.
struct InheritedProperty {
  bool operator==(const InheritedProperty&) const = default;

  const Value* value = nullptr;  // Null if no ancestor defines the property. Never clear.
  ObjId owner = kNothing;        // With kPropertyChown, the object's inheriting_owner instead.
  std::uint8_t perms = 0;
};

struct FoundVerb {
  bool operator==(const FoundVerb&) const = default;
  explicit operator bool() const { return verb != nullptr; }

  const Verb* verb = nullptr;
  Object* definer = nullptr;
};

}  // namespace mood
