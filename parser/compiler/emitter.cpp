#include "parser/compiler/emitter.h"

#include <algorithm>
#include <utility>

namespace mood {
namespace {

// Once more ticks than this are owed, a Nop takes them, so that Instruction::ticks stays far inside
// its 16 bits.
constexpr unsigned kMaxOwedTicks = 200;

std::int32_t distance(std::uint32_t from, std::uint32_t to) {
  return static_cast<std::int32_t>(to - from) * static_cast<std::int32_t>(sizeof(Instruction));
}

}  // namespace

Emitter::Emitter(Program& program)
    : program_(program),
      first_temporary_(static_cast<Operand>(program.variable_count()) * kOperandSize),
      top_(first_temporary_) {
  program_.register_count = static_cast<std::uint32_t>(program.variable_count());
}

Instruction& Emitter::emit(Op op, std::int32_t a, std::int32_t b, std::int32_t c) {
  const OpInfo& about = info(op);
  std::uint8_t flags = 0;
  if (about.b == OperandRole::Source && is_temporary(b)) {
    flags |= kUsesUpB;
  }
  if (about.c == OperandRole::Source && is_temporary(c)) {
    flags |= kUsesUpC;
  }
  const auto owed = static_cast<std::uint16_t>(std::exchange(owed_ticks_, 0));
  program_.positions.push_back({.line = line_, .earlier_line = owed_line_, .earlier_ticks = owed});
  program_.code.push_back({op, flags, static_cast<std::uint16_t>(about.ticks + owed), a, b, c});
  return program_.code.back();
}

Instruction& Emitter::jump(Op op, Label& label, std::int32_t b, std::int32_t c) {
  if (label.index != Label::kUnbound) {
    return emit(op, distance(next_index(), label.index), b, c);
  }
  label.jumps.push_back(next_index());
  return emit(op, 0, b, c);
}

void Emitter::bind(Label& label) {
  label.index = landing();
  for (const std::uint32_t index : label.jumps) {
    program_.code[index].a = distance(index, label.index);
  }
}

std::uint32_t Emitter::landing() {
  if (owed_ticks_ > 0) {
    emit(Op::Nop);
  }
  last_landing_ = next_index();
  return last_landing_;
}

Instruction* Emitter::previous() {
  return last_landing_ == next_index() ? nullptr : &program_.code.back();
}

void Emitter::charge(unsigned ticks) {
  if (ticks == 0) {
    return;
  }
  if (owed_ticks_ > 0 && (owed_line_ != line_ || owed_ticks_ > kMaxOwedTicks)) {
    emit(Op::Nop);
  }
  owed_ticks_ += ticks;
  owed_line_ = line_;
}

void Emitter::charge_ahead(unsigned ticks) {
  program_.code.back().ticks += ticks;
  program_.positions.back().later_ticks += ticks;
}

Operand Emitter::constant(Value value) {
  program_.constants.push_back(std::move(value));
  return -static_cast<Operand>(program_.constants.size()) * kOperandSize;
}

const Value& Emitter::constant_at(Operand operand) const {
  return program_.constants[static_cast<std::size_t>(-operand / kOperandSize - 1)];
}

Operand Emitter::allocate(Operand size) {
  const Operand first = top_;
  top_ += size;
  program_.register_count =
      std::max(program_.register_count, static_cast<std::uint32_t>(top_ / kOperandSize));
  return first;
}

void Emitter::hold_list(Operand list, Operand items, std::uint32_t count) {
  held_.push_back({.operand = {.where = list, .items = items, .count = count}});
}

void Emitter::mark_resume_site(ResumeSite::Kind kind, std::uint32_t ordinal) {
  // Most operands are released before any resume site, so an operand is added to Program::pending
  // only when a site first needs it. Later sites share the entry.
  std::size_t first = held_.size();
  while (first > 0 && held_[first - 1].recorded == PendingOperand::kOutermost) {
    --first;
  }
  std::uint32_t innermost = first > 0 ? held_[first - 1].recorded : PendingOperand::kOutermost;
  for (Held& held : std::span(held_).subspan(first)) {
    held.operand.outer = innermost;
    innermost = held.recorded = static_cast<std::uint32_t>(program_.pending.size());
    program_.pending.push_back(held.operand);
  }
  program_.resume_sites.push_back({kind, ordinal, next_index() - 1, innermost});
}

void Emitter::finish() {
  // Operands count back from the end of the constants, so the first one added must come last.
  std::ranges::reverse(program_.constants);
  program_.code.shrink_to_fit();
  program_.positions.shrink_to_fit();
}

}  // namespace mood
