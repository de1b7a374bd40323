// Finds loops among the parents or locations that a file gives, in linear time after a sort.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "db/value/value.h"

namespace mood {

// A link from an object (first) to its parent or its location (second).
using ObjectLink = std::pair<ObjId, ObjId>;

// Returns the objects that lie on a loop, or on a path from one loop to another, in order of
// number. Every object number in `links` must be from 0 to `limit` - 1.
std::vector<ObjId> objects_in_cycles(std::vector<ObjectLink> links, std::size_t limit);

}  // namespace mood
