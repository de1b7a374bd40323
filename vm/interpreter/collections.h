// The slow paths of building lists and maps, scattering assignment (`{a, ?b, @c} = list`) and
// loops.
#pragma once

#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

// Raises E_TYPE for a value that cannot be a map key.
Flow fail_key(RunState& run, const Value& key);
Flow make_list(RunState& run, const Instruction& instruction);
Flow append_items(RunState& run, const Instruction& instruction);
Flow splice_list(RunState& run, const Instruction& instruction);
Flow map_insert(RunState& run, const Instruction& instruction);
Flow scatter(RunState& run, const Instruction& instruction);
Flow for_range(RunState& run, const Instruction& instruction);
Flow for_each(RunState& run, const Instruction& instruction);

}  // namespace mood::interpreter
