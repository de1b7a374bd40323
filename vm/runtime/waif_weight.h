// Measures what Value::weight() leaves out: the waifs in a value, and all that they hold.
#pragma once

#include <optional>

#include "vm/runtime/call.h"

namespace mood {

// Gives the bytes that the waifs add to the value's weight, or nothing if the task runs out of
// time.
std::optional<std::size_t> weigh_waifs(const Call& call, const Value& value);

}  // namespace mood
