// Puts back a whole object, or takes away one that did not exist.
#pragma once

#include "server/history/restoring/past_values.h"

namespace mood {

// Each may throw RestoreRefusal.

// The living object that the request is about. It refuses if that is not the object of the past,
// unless the request says to replace it. Null if the number is free.
Object* living_subject(const RestoreScene& scene);
// Sets the scene's `destination`.
void restore_object(RestoreScene& scene, PastValues& values);
// Gives their contents to the entities that `values` has made again.
void fill_entities(const RestoreScene& scene, PastValues& values);

}  // namespace mood
