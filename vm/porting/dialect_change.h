// Finds what a change of dialect may affect in a world.
//
// To *port* a world is to run it otherwise than it was written for: in another dialect, or in the
// other string mode (telnet_bytes.h). This folder only looks for what may then go wrong, and
// changes nothing. A *sign* is something in a verb that a difference between dialects may affect,
// as db/dialect/differences.h spells it: `listeners(`, `$maxint`, `%`.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "db/dialect/comparison.h"
#include "db/world/world.h"

namespace mood::porting {

struct Finding {
  std::string place;  // "#12:name" or "#12.name".
  std::string what;
};

// Each list is in the order of the verbs' objects.
struct AffectedVerbs {
  // For each of the differences, the verbs that have one of its signs.
  std::vector<std::vector<Finding>> by_difference;
  // The verbs that would not compile, or that have a literal which would wrap.
  std::vector<Finding> misread;
};

AffectedVerbs affected_verbs(const World& world, const Dialect& after,
                             std::span<const Difference> differences);

// The properties that a built-in one would hide, or that hold an integer too wide for the dialect.
std::vector<Finding> affected_properties(World& world, const Dialect& after);

// The second kind alone. `$maxint` and `$minint` are left out, since a server sets them.
std::vector<Finding> wide_integers(World& world, const Dialect& dialect);

}  // namespace mood::porting
