// Finds what a program uses that an older server does not have.
#pragma once

#include <string>
#include <vector>

#include "parser/syntax/ast.h"

namespace mood::classic {

// One thing in the code that is newer than the server.
struct Novelty {
  bool operator==(const Novelty&) const = default;

  int line = 0;      // In the listing.
  std::string what;  // Such as "a map" or "sort()".
  // Whether the server would refuse the code or misread it. Otherwise it is the name of a builtin
  // or of a predefined variable, which a patched server may have. Any other loads the code, and
  // raises an error if it comes to that name.
  bool is_obstacle = true;
};

// `block` is the tree's body or that of one of its forks, and the server is that of `format`.
std::vector<Novelty> novelties_in(const Tree& tree, const Block& block, int format);

}  // namespace mood::classic
