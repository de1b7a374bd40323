// Values, errors and types as text, without recursion however deep a value nests.
#pragma once

#include <optional>

#include "db/value/value.h"

namespace mood {

// Appends the value as toliteral() prints it.
void append_literal(std::string& out, const Value& value);
// This form stops and returns false soon after `out` has grown past `max_size`.
bool append_literal(std::string& out, const Value& value, std::size_t max_size);
std::string to_literal(const Value& value);

// Appends the value as tostr() prints it.
void append_display(std::string& out, const Value& value);
std::string to_display(const Value& value);

std::string_view error_name(Error error);                 // "E_PERM"
std::string_view error_message(Error error);              // "Permission denied"
std::optional<Error> error_named(std::string_view name);  // Ignores case.

// The type's name in error messages, such as "integer" or "anonymous object".
std::string_view type_name(Type type);

}  // namespace mood
