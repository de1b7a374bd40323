// Assembles a program: instructions with their ticks and lines, labels, constants and temporaries.
#pragma once

#include <vector>

#include "parser/bytecode/opcodes.h"
#include "parser/bytecode/program.h"

namespace mood {

// A place to jump to. Jumps to it may be emitted before Emitter::bind() fixes where it is.
struct Label {
  static constexpr std::uint32_t kUnbound = UINT32_MAX;

  std::uint32_t index = kUnbound;    // The instruction that the label stands before.
  std::vector<std::uint32_t> jumps;  // The jumps emitted before the label was bound.
};

class Emitter {
 public:
  // The program's variables must already have their registers, since temporaries come after them.
  explicit Emitter(Program& program);

  Program& program() { return program_; }
  void set_line(int line) { line_ = line; }
  std::uint32_t next_index() const { return static_cast<std::uint32_t>(program_.code.size()); }

  // Appends an instruction. If b or c is a source in a temporary, the instruction is flagged to use
  // it up; a caller that needs the value again must clear that flag. The reference that is returned
  // lasts only until the next instruction is emitted.
  Instruction& emit(Op op, std::int32_t a = 0, std::int32_t b = 0, std::int32_t c = 0);
  Instruction& jump(Op op, Label& label, std::int32_t b = 0, std::int32_t c = 0);
  // Puts the label before the next instruction, and patches the jumps already made to it.
  void bind(Label& label);
  // Returns the index of the next instruction, for use as a jump target. Ticks that are still owed
  // go on a Nop first, so that code which jumps here does not pay them.
  std::uint32_t landing();
  // The last instruction emitted, or null if the next one is a jump target and so can be reached
  // without running the last.
  Instruction* previous();

  // Charges ticks that LambdaMOO spends here on opcodes that need no instruction. They are owed
  // until the next instruction is emitted, and are added to its cost.
  void charge(unsigned ticks);
  // Adds to the last instruction's cost the ticks that LambdaMOO spends just after it. They are
  // given back if the instruction raises.
  void charge_ahead(unsigned ticks);

  Operand constant(Value value);
  const Value& constant_at(Operand operand) const;

  // Temporaries are allocated like a stack, and top() is the first free one. Freeing them emits no
  // code, and so does not drop their values.
  bool is_temporary(Operand operand) const { return operand >= first_temporary_; }
  Operand top() const { return top_; }
  Operand allocate(Operand size = kOperandSize);
  void free_from(Operand operand) { top_ = operand; }

  // The held operands, which a stored frame must keep, form a stack of their own: hold() and
  // hold_list() push one, and release() pops. hold_list() is for a list that is being built (see
  // PendingOperand).
  void hold(Operand operand) { held_.push_back({.operand = {.where = operand}}); }
  void hold_list(Operand list, Operand items, std::uint32_t count);
  void release(std::size_t count = 1) { held_.resize(held_.size() - count); }
  // Notes that a frame can wait at the last instruction, with the operands now held.
  void mark_resume_site(ResumeSite::Kind kind, std::uint32_t ordinal);

  // Call it once, after all code is emitted. It puts the constants in their final order, after
  // which constant_at() must not be used.
  void finish();

 private:
  struct Held {
    PendingOperand operand;
    // The operand's index in Program::pending, or kOutermost until a resume site needs it.
    std::uint32_t recorded = PendingOperand::kOutermost;
  };

  Program& program_;
  Operand first_temporary_;
  Operand top_;
  int line_ = 1;
  unsigned owed_ticks_ = 0;  // Charged, but not yet added to an instruction.
  int owed_line_ = 0;
  std::uint32_t last_landing_ = 0;
  std::vector<Held> held_;
};

}  // namespace mood
