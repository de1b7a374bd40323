// Finds what an object inherits for a property, through its shape's cache.
#pragma once

#include "db/lookup/shapes.h"

namespace mood {

// The answer is the same for every object of the shape, and ignores the object's own slot.
RememberedProperty look_up_inherited(const ObjectTable& objects, const Object& object,
                                     Symbol symbol);

// For assertions: whether a search that uses no cache gives the same answer as a cache did.
bool is_still_true(const ObjectTable& objects, const Object& object, Symbol symbol,
                   const InheritedProperty& cached);

}  // namespace mood
