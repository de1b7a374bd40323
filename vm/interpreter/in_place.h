// Editing a list or a string in place, when only the variable or property being assigned shares it.
#pragma once

#include <utility>

#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

// The variable or slot that the instruction's result is about to replace, or null.
Value* replaced_by(const RunState& run, const Instruction& instruction);

// Runs `edit` on operand b, and ends the instruction with the result. In `x = {@x, v}`, x lets go
// of its list first, so that the edit need not copy it. If the edit is refused memory, the task is
// rolled back, and that restores x if it is a property: its whole value is in the undo log.
template <typename Edit>
Flow edit_operand(RunState& run, const Instruction& instruction, Edit edit) {
  Value subject = run.take(instruction.b, (instruction.flags & kUsesUpB) != 0);
  Value* replaced = replaced_by(run, instruction);
  // The variable cannot let go if it is also operand c, as in `s = s + s`.
  const bool read_again =
      info(instruction.op).c == OperandRole::Source && replaced == &run.source(instruction.c);
  if (replaced != nullptr && !read_again && replaced->shares(subject)) {
    replaced->drop();
    edit(subject);
    *replaced = subject;
  } else {
    run.meter.note_weight(subject.weight());
    edit(subject);
  }
  return run.produce(instruction, std::move(subject));
}

}  // namespace mood::interpreter
