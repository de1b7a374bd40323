// The slow paths of reading and assigning through `[]`.
#pragma once

#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

Flow get_index(RunState& run, const Instruction& instruction);
Flow index_for_store(RunState& run, const Instruction& instruction);
Flow get_range(RunState& run, const Instruction& instruction);
// Evaluates `^` or `$` inside brackets: the first or last index of what is being indexed.
Flow boundary(RunState& run, const Instruction& instruction);
Flow set_index(RunState& run, const Instruction& instruction);
Flow set_range(RunState& run, const Instruction& instruction);
// Tries to do the whole of `x[i][j] = v` with no copy, and then jumps past the ordinary
// instructions for it. If it cannot, it changes nothing, and those instructions do the work.
Flow store_in_place(RunState& run, const Instruction& instruction);

}  // namespace mood::interpreter
