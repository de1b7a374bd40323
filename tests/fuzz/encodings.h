// A value, or a task with the values that it shares, as one string in the store's encodings.
#pragma once

#include <string>

#include "db/loading/stored_task.h"

namespace mood::fuzz {

std::string stored_form(const Value& value);
// The list of shared values, and then the body.
std::string stored_form(const StoredTask& task);

}  // namespace mood::fuzz
