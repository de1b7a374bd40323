// Assembles a program: instructions with their ticks and lines, labels, constants and temporaries.
#pragma once

#include <vector>

#include "parser/bytecode/opcodes.h"
#include "parser/bytecode/program.h"

namespace mood {

struct Label {
  static constexpr std::uint32_t kUnbound = UINT32_MAX;

  std::uint32_t index = kUnbound;
  std::vector<std::uint32_t> jumps;  // Those emitted before it was bound.
};

class Emitter {
 public:
  // The program's variables are already in place.
  explicit Emitter(Program& program);

  Program& program() { return program_; }
  void set_line(int line) { line_ = line; }
  std::uint32_t next_index() const { return static_cast<std::uint32_t>(program_.code.size()); }

  // Sources that are temporaries are used up, unless the caller then clears the flag.
  Instruction& emit(Op op, std::int32_t a = 0, std::int32_t b = 0, std::int32_t c = 0);
  Instruction& jump(Op op, Label& label, std::int32_t b = 0, std::int32_t c = 0);
  void bind(Label& label);
  // The index of the next instruction, as a place that other code may go to.
  std::uint32_t landing();
  // The last instruction, if control can reach the next one only from it.
  Instruction* previous();

  // Ticks that LambdaMOO spends here on opcodes that need no instruction.
  void charge(unsigned ticks);
  // Adds to the last instruction the ticks that follow it, unless it raises.
  void charge_ahead(unsigned ticks);

  Operand constant(Value value);
  const Value& constant_at(Operand operand) const;

  // Temporaries are a stack.
  bool is_temporary(Operand operand) const { return operand >= first_temporary_; }
  Operand top() const { return top_; }
  Operand allocate(Operand size = kOperandSize);
  void free_from(Operand operand) { top_ = operand; }

  // The operands that a stored frame keeps are a stack too.
  void hold(Operand operand) { held_.push_back({.operand = {.where = operand}}); }
  void hold_list(Operand list, Operand items, std::uint32_t count);
  void release(std::size_t count = 1) { held_.resize(held_.size() - count); }
  // Notes that a frame can wait at the last instruction, with the operands now held.
  void mark_resume_site(ResumeSite::Kind kind, std::uint32_t ordinal);

  void finish();

 private:
  struct Held {
    PendingOperand operand;
    std::uint32_t recorded = PendingOperand::kOutermost;
  };

  Program& program_;
  Operand first_temporary_;
  Operand top_;
  int line_ = 1;
  unsigned owed_ticks_ = 0;
  int owed_line_ = 0;
  std::uint32_t last_landing_ = 0;
  std::vector<Held> held_;
};

}  // namespace mood
