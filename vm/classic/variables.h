// Matches a frame's variables to a tree's, and numbers them as a classic compiler does.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "db/loading/stored_task.h"
#include "parser/syntax/ast.h"

namespace mood::classic {

// Where each of the tree's variables is among `variables`, or their count if it is not there.
std::vector<std::uint32_t> find_variables(const Tree& tree,
                                          std::span<const StoredVariable> variables);

// The tree's variables, with their values from `variables`. A constant that is not among those,
// being newer than they are, has its usual value.
std::vector<StoredVariable> variables_for(const Tree& tree,
                                          std::span<const StoredVariable> variables);

// The slot that ToastStunt gives each variable when it compiles the tree's text.
std::vector<std::uint32_t> classic_slots(const Tree& tree);

}  // namespace mood::classic
