// The slow paths of reading and assigning properties, with their permission checks.
#pragma once

#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

Flow get_property(RunState& run, const Instruction& instruction);
Flow set_property(RunState& run, const Instruction& instruction);
// The slot's value if the assignment, which fits in place, may now edit it; otherwise null.
Value* property_to_edit(const RunState& run, const StorePlan& plan);

}  // namespace mood::interpreter
