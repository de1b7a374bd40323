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
// Aborts a task that may be in the middle of anything. It trusts only the frames themselves.
Flow abort_and_roll_back(RunState& run, AbortReason reason);
// Ends the task with no `finally` block run.
Flow abort_task(RunState& run, AbortReason reason);
// A `return` that may have `finally` blocks to run first.
Flow return_through(RunState& run, Value value);
Flow return_from_frame(RunState& run, Value value);
// A `break` or `continue` that may have `finally` blocks to run first.
Flow exit_loop(RunState& run, Int loop_site, bool continues);
// Goes on with whatever the `finally` block interrupted.
Flow end_finally(RunState& run, const Instruction& instruction);

}  // namespace mood::interpreter
