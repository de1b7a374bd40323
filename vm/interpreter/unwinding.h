// Leaving code other than by reaching its end: errors, aborts, returns and loop exits.
#pragma once

#include "vm/interpreter/fault.h"
#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

// Each raises an error at the running instruction, and goes on wherever that leads.
Flow fail(RunState& run, const Fault& fault);
Flow fail(RunState& run, Raised raised);
// For a value over its size limit: raises E_QUOTA or aborts the task, as the world has chosen.
Flow fail_quota(RunState& run);
// Aborts a task that may have been stopped in the middle of anything, and asks for a rollback. It
// relies only on the frames themselves, and continues no builtin that called a verb.
Flow abort_and_roll_back(RunState& run, AbortReason reason);
// Ends the task with no `finally` block run.
Flow abort_task(RunState& run, AbortReason reason);
// A `return` that may have `finally` blocks to run first.
Flow return_through(RunState& run, Value value);
// Pops the top frame, and gives `value` to the verb or builtin that called it.
Flow return_from_frame(RunState& run, Value value);
// A `break` or `continue` that may have `finally` blocks to run first.
Flow exit_loop(RunState& run, Int loop_site, bool continues);
// Ends a `finally` block, and goes on with the return, loop exit or error that it interrupted.
Flow end_finally(RunState& run, const Instruction& instruction);

}  // namespace mood::interpreter
