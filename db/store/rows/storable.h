// Whether a part of the world could be loaded again, if it were stored as it is.
//
// The loader refuses a file in which any of these is false, so one bad row would keep the whole
// world from starting. GroupBuilder asserts them of each row that it makes, in a release too. Each
// looks only at the one part and its direct neighbours, and so costs less than writing the row.
#pragma once

#include "db/loading/stored_task.h"
#include "db/world/world.h"

namespace mood {

bool has_storable_head(const World& world, const Object& object);
bool is_storable(const Verb& verb);
bool is_storable(const Object& object, const PropertyDefinition& definition);
bool is_storable(const StoredTask& task);

}  // namespace mood
