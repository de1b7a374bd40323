// Works out how much memory a compiled program takes in a classic server.
#pragma once

#include <cstddef>

#include "parser/syntax/ast.h"

namespace mood::classic {

// Counts the program's bytecode, literals and variables' names, as a default 64-bit build of the
// server of the tree's dialect does.
std::size_t program_bytes(const Tree& tree);

}  // namespace mood::classic
