// The dispatch loop, which runs instructions until a slow path says that the run is over.
#pragma once

#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

void dispatch(RunState& run);

}  // namespace mood::interpreter
