// What a lookup of a property or a verb finds, in the form that the caches keep.
#pragma once

#include <cstdint>

#include "db/objects/object.h"

namespace mood {

// What the objects of one shape inherit for a property. An object with no slot takes all three
// fields from here, and one with a clear slot takes only the value. It is valid until the shape's
// stamp changes.
struct InheritedProperty {
  bool operator==(const InheritedProperty&) const = default;

  // Points into an ancestor's slot, and never at a clear value. Null if no ancestor defines the
  // property.
  const Value* value = nullptr;
  // If `perms` has kPropertyChown, use the object's `inheriting_owner` instead.
  ObjId owner = kNothing;
  std::uint8_t perms = 0;
};

struct FoundVerb {
  bool operator==(const FoundVerb&) const = default;
  explicit operator bool() const { return verb != nullptr; }

  const Verb* verb = nullptr;
  Object* definer = nullptr;
};

}  // namespace mood
