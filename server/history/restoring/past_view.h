// Shows MOO code how an object, a property or a verb once was.
#pragma once

#include "server/history/restoring/excerpt.h"
#include "vm/runtime/outcome.h"

namespace mood {

class Vm;
class World;

// Call it only between tasks. Gives the map that read_past() returns, or its error. A waif or an
// anonymous object that has died is shown as an invalid one.
Outcome view_past(World& world, Vm& vm, const RestoreRequest& request, const Excerpt& excerpt);

}  // namespace mood
