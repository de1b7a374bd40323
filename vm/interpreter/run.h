// Running a fiber until it ends or waits, and the slow paths that concern the task as a whole.
#pragma once

#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

// Runs the fiber within the budget. For a suspended fiber, `wake` is what the builtin that it waits
// in returns or raises; for a new fiber it is null.
RunResult run_fiber(RunState& run, Fiber& fiber, Budget budget, Outcome* wake);
// Called when a batch of ticks is used up. Aborts the task if it is out of ticks, seconds or
// memory, and otherwise goes on.
Flow start_next_batch(RunState& run, const Instruction& instruction);
// Raises E_VARNF for a variable that has no value.
Flow fail_unset_variable(RunState& run, const Instruction& instruction);
Flow fork_task(RunState& run, const Instruction& instruction);

}  // namespace mood::interpreter
