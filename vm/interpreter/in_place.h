// Editing a list or a string in place, when only the variable or property being assigned shares it.
#pragma once

#include <utility>

#include "vm/interpreter/run_state.h"

namespace mood::interpreter {

// The variable or slot that the instruction's result is about to replace, or null.
Value* replaced_by(const RunState& run, const Instruction& instruction);

// Like replaced_by(), for a large property that the transaction has not saved yet. It gives the
// slot only if that holds `subject`. Before `subject` is edited in place, the part that the edit
// changes must be saved with Journal::save_part().
SlotPlace unsaved_slot_replaced_by(const RunState& run, const Instruction& instruction,
                                   const Value& subject);

// While it lives, `home` has let go of the value, so that `borrower` has the only reference. The
// value is put back however the edit ends, since the rollback of a saved part needs it there.
class Loan {
 public:
  Loan(Value& home, const Value& borrower) : home_(home), borrower_(borrower) { home.drop(); }
  Loan(const Loan&) = delete;
  Loan& operator=(const Loan&) = delete;
  ~Loan() { home_ = borrower_; }

 private:
  Value& home_;
  const Value& borrower_;
};

// For append_to_operand(): saves the end of a large property that holds `subject`, and gives the
// property's value. Null if there is no such property.
Value* save_end_of_property(const RunState& run, const Instruction& instruction,
                            const Value& subject);

// Runs `append` on operand b, and ends the instruction with the result. In `x = {@x, v}`, x lets go
// of its list first, so that the list need not be copied.
template <typename Append>
Flow append_to_operand(RunState& run, const Instruction& instruction, Append append) {
  Value subject = run.take(instruction.b, (instruction.flags & kUsesUpB) != 0);
  Value* replaced = replaced_by(run, instruction);
  if (replaced == nullptr) {
    replaced = save_end_of_property(run, instruction, subject);
  }
  // The variable cannot let go if it is also operand c, as in `s = s + s`.
  const bool read_again =
      info(instruction.op).c == OperandRole::Source && replaced == &run.source(instruction.c);
  if (replaced != nullptr && !read_again && replaced->shares(subject)) {
    const Loan loan(*replaced, subject);
    append(subject);
  } else {
    run.meter.note_weight(subject.weight());
    append(subject);
  }
  return run.produce(instruction, std::move(subject));
}

}  // namespace mood::interpreter
