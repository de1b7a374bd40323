// Says how the dense slots that were given for an object fail to fit its properties.
#pragma once

#include <cstddef>
#include <vector>

#include "db/objects/object.h"

namespace mood {

// A value that was given for a position at which no lookup could find it.
struct UnplacedValue {
  Value place;  // The name of a hidden property, or else a position past the last, from 1.
  Value value;
  Value waif;  // The waif that had the value, or 0 if the object itself did.
};

struct Misfit {
  Object* object = nullptr;
  // These are equal unless the wrong number of slots was given.
  std::size_t given_slots = 0;
  std::size_t properties = 0;
  // The names that come to have two definitions at this object: it defines one that it inherits
  // too, or inherits one from two definers by way of several parents.
  std::vector<Symbol> clashes;
  std::vector<UnplacedValue> unplaced;  // The object's, and those of the waifs of that class.
};

}  // namespace mood
