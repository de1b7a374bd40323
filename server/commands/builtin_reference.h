// Writes the reference page of the builtins from their declarations.
#pragma once

#include <string>

namespace mood {

class BuiltinTable;

// Returns the page in Markdown, with a table for each family.
std::string builtin_reference(const BuiltinTable& table);

}  // namespace mood
