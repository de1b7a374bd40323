// Turns a syntax tree back into the canonical text that verb_code() gives.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "parser/syntax/ast.h"

namespace mood {

struct UnparseOptions {
  bool fully_parenthesize = false;
  bool indent = true;
  // Indentation can make the text far longer than its source. Past this, the rest is left out.
  std::size_t most_bytes = SIZE_MAX;
};

// The form of the programs in a textdump.
constexpr UnparseOptions kDumpForm{.fully_parenthesize = true, .indent = false};

// `block` is the tree's body, or the body of one of its forks.
std::vector<std::string> unparse(const Tree& tree, const Block& block, UnparseOptions options = {});

}  // namespace mood
