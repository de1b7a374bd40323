// The slow paths of arithmetic, comparison and `in`.
#pragma once

#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

Flow add(RunState& run, const Instruction& instruction);
// Appends `addend` to the list in operand b; or, if `addend` is a list, appends its items.
Flow add_to_list(RunState& run, const Instruction& instruction, const Value& addend);
Flow arithmetic(RunState& run, const Instruction& instruction);
Flow power(RunState& run, const Instruction& instruction);
Flow bitwise(RunState& run, const Instruction& instruction);
Flow unary(RunState& run, const Instruction& instruction);
Flow compare(RunState& run, const Instruction& instruction);
// The `in` operator.
Flow membership(RunState& run, const Instruction& instruction);

}  // namespace mood::interpreter
