// Reads a dialect's name from a command line.
#pragma once

#include <string>

#include "db/dialect/dialect.h"

namespace mood {

// Ignores case. Throws Failure, with the names that there are.
const Dialect& dialect_typed_as(const std::string& name);

}  // namespace mood
