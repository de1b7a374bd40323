// The slow paths of reading and assigning properties, with their permission checks.
#pragma once

#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

Flow get_property(RunState& run, const Instruction& instruction);
Flow set_property(RunState& run, const Instruction& instruction);
// For store_in_place(), once it has checked the indexes and sizes: the value in the property's
// slot, if the assignment may edit it directly; otherwise null. If the transaction has not saved
// the slot, this saves the part that is about to be replaced, for a rollback.
Value* property_to_edit(const RunState& run, const StorePlan& plan);

}  // namespace mood::interpreter
