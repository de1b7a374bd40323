// Turns a syntax tree back into its listing: the canonical text that verb_code() gives.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "parser/syntax/ast.h"

namespace mood {

struct UnparseOptions {
  bool fully_parenthesize = false;
  bool indent = true;
  // Once the listing is longer than this, its remaining lines are left out. The limit is needed
  // because indentation can make a listing far longer than its source.
  std::size_t most_bytes = SIZE_MAX;
  // Writes `x.("e_file")` even in a dialect that lacks that keyword, so that any server reads it.
  bool quotes_all_keywords = false;
};

// The form of the programs in a textdump.
constexpr UnparseOptions kDumpForm{
    .fully_parenthesize = true, .indent = false, .quotes_all_keywords = true};

// Returns the lines of the listing, without newlines. `block` is the tree's body, or the body of
// one of its forks.
std::vector<std::string> unparse(const Tree& tree, const Block& block, UnparseOptions options = {});

}  // namespace mood
