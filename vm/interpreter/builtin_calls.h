// Calling a builtin: protection, argument checks, and acting on how it ends.
#pragma once

#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

// Checks protection, arguments and permission, and calls the builtin.
Result invoke_builtin(RunState& run, const Builtin& builtin, std::span<Value> args);
Flow call_builtin(RunState& run, const Instruction& instruction);
// The slow path of length(), typeof() and valid(), which have instructions of their own: calls the
// builtin in the ordinary way.
Flow call_intrinsic(RunState& run, const Instruction& instruction);
// Goes on with a builtin after a verb that it called has returned.
Result continue_builtin(RunState& run, const Continuation& continuation, const Value& returned);
// Makes `value` the result of the call that the top frame is waiting in, and moves past that call.
Flow deliver(const RunState& run, Value value);
// Acts on the Result of the builtin that the top frame called: delivers its value, raises its
// error, starts the verb that it asked for, or ends the run.
Flow conclude_builtin(RunState& run, Result&& result);

}  // namespace mood::interpreter
