// Calling a builtin: protection, argument checks, and acting on how it ends.
#pragma once

#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

// Checks protection, arguments and permission, and calls the builtin.
Result invoke_builtin(RunState& run, const Builtin& builtin, std::span<Value> args);
Flow call_builtin(RunState& run, const Instruction& instruction);
// Calls length(), typeof() or valid() in the ordinary way, when its own instruction cannot answer.
Flow call_intrinsic(RunState& run, const Instruction& instruction);
// Goes on with a builtin after a verb that it called has returned.
Result continue_builtin(RunState& run, const Continuation& continuation, const Value& returned);
// Gives the top frame's waiting call its result, and moves past it.
Flow deliver(const RunState& run, Value value);
// Acts on how the builtin of the top frame's instruction has ended.
Flow conclude_builtin(RunState& run, Result&& result);

}  // namespace mood::interpreter
