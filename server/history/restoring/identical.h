// Tells whether putting one value in the place of another would change anything.
#pragma once

#include "db/value/value.h"

namespace mood {

// Stricter than MOO's equal(), which takes true for 1 and -0.0 for 0.0.
bool is_identical(const Value& left, const Value& right);

}  // namespace mood
