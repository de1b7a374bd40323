// The slow paths of calling verbs: lookup, prototypes, waifs, pass(), and calls by builtins.
#pragma once

#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

// Raises the error for arguments that has_sound_arguments() refused.
Flow fail_arguments(RunState& run, const CallSite& site);
Flow call_verb(RunState& run, const Instruction& instruction);
// Calls the waif's :_index or :_set_index.
Flow call_waif_index(RunState& run, const Instruction& instruction, const Value& waif, Value args);
Flow pass_to_parent(RunState& run, const Instruction& instruction);
// These three arrange a call that a builtin asks for, in RunState::pending. See the functions of
// Call that have the same names.
Result prepare_pass(RunState& run, Value args);
Error prepare_verb(RunState& run, const Value& target, Value name, Value args, Step next);
Error prepare_eval(RunState& run, Routine& routine, Step next);
// Pushes the frame for the call in RunState::pending.
Flow start_pending_call(RunState& run);

}  // namespace mood::interpreter
