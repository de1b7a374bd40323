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
// usual value, provided that the tree's dialect has it. Any other missing variable has no value.
std::vector<StoredVariable> variables_for(const Tree& tree,
                                          std::span<const StoredVariable> variables);

constexpr std::uint32_t kNoSlot = UINT32_MAX;

// The slot that the format's server gives each variable when it compiles the tree's text. A
// predefined variable that the format lacks has kNoSlot, unless the code names it.
std::vector<std::uint32_t> classic_slots(const Tree& tree, int format);

// As variables_for(), but only those that have a slot, in the order of their slots.
std::vector<StoredVariable> variables_by_slot(const Tree& tree,
                                              std::span<const std::uint32_t> slots,
                                              std::span<const StoredVariable> variables);

}  // namespace mood::classic
