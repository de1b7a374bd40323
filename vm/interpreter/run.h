// Running a fiber until it ends or waits, and the slow paths that concern the task as a whole.
#pragma once

#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

// With `wake`, the fiber was suspended, and the builtin that it waits in ends that way.
RunResult run_fiber(RunState& run, Fiber& fiber, Budget budget, Outcome* wake);
// The batch of ticks is used up. Checks ticks, seconds and memory, and aborts the task or goes on.
Flow start_next_batch(RunState& run, const Instruction& instruction);
// Raises E_VARNF for a variable that has no value.
Flow load_variable(RunState& run, const Instruction& instruction);
Flow fork_task(RunState& run, const Instruction& instruction);

}  // namespace mood::interpreter
