// The slow paths of reading and assigning through `[]`.
#pragma once

#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

Flow get_index(RunState& run, const Instruction& instruction);
Flow index_for_store(RunState& run, const Instruction& instruction);
Flow get_range(RunState& run, const Instruction& instruction);
// The `^` or `$` inside brackets.
Flow boundary(RunState& run, const Instruction& instruction);
Flow set_index(RunState& run, const Instruction& instruction);
Flow set_range(RunState& run, const Instruction& instruction);
// Tries a whole `x[i][j] = v` with no copy. If it cannot, the instructions that follow do the work.
Flow store_in_place(RunState& run, const Instruction& instruction);

}  // namespace mood::interpreter
