// Matches a frame's variables to a tree's, and numbers them as a classic compiler does.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "db/loading/stored_task.h"
#include "parser/syntax/ast.h"

namespace mood::classic {

// For each of the tree's variables, its index in `variables`, matched by name without regard to
// case. A variable that is not there gets variables.size().
std::vector<std::uint32_t> find_variables(const Tree& tree,
                                          std::span<const StoredVariable> variables);

// The tree's variables, with their values from `variables`. A predefined constant such as MAP may
// be missing there, if the server that wrote the frame is older than the constant. It then gets its
// usual value. Any other missing variable has no value.
std::vector<StoredVariable> variables_for(const Tree& tree,
                                          std::span<const StoredVariable> variables);

// The slot that ToastStunt gives each variable when it compiles the tree's text.
std::vector<std::uint32_t> classic_slots(const Tree& tree);

}  // namespace mood::classic
