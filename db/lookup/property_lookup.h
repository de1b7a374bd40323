// Finds what an object inherits for a property, through its shape's cache.
#pragma once

#include "db/lookup/shapes.h"

namespace mood {

// How far up a search goes. The value is often much nearer than the definer.
enum class Sought : std::uint8_t { Value, Definer };

// The answer is the same for every object of the shape, and ignores the object's own slot. Its
// `definer` is to be used only if that is what was sought.
RememberedProperty look_up_inherited(const ObjectTable& objects, Shapes& shapes,
                                     const Object& object, Symbol symbol, Sought sought);

// For assertions: whether a search that uses no cache gives the same answer as a cache did.
bool is_still_true(const ObjectTable& objects, const Object& object, Symbol symbol,
                   const InheritedProperty& cached);

}  // namespace mood
