// Compiles the expressions that choose a path: conditions, `&&`, `||` and `? |`.
#include <algorithm>

#include "parser/compiler/expressions.h"

namespace mood {
namespace {

struct Comparison {
  ExprKind kind;
  ExprKind opposite;
  Op jump;
  Op jump_with_integer;
};

// MOO has no NaN, so each comparison has an exact opposite, and the two raise the same errors.
constexpr Comparison kComparisons[] = {
    {ExprKind::Equal, ExprKind::NotEqual, Op::JumpEqual, Op::JumpEqualInt},
    {ExprKind::NotEqual, ExprKind::Equal, Op::JumpNotEqual, Op::JumpNotEqualInt},
    {ExprKind::Less, ExprKind::GreaterEqual, Op::JumpLess, Op::JumpLessInt},
    {ExprKind::LessEqual, ExprKind::Greater, Op::JumpAtMost, Op::JumpAtMostInt},
    {ExprKind::Greater, ExprKind::LessEqual, Op::JumpGreater, Op::JumpGreaterInt},
    {ExprKind::GreaterEqual, ExprKind::Less, Op::JumpAtLeast, Op::JumpAtLeastInt},
};

// The comparison that is true exactly when an expression of this kind has the truth value `when`.
// Null if the kind is not a comparison.
const Comparison* comparison_for(ExprKind kind, bool when) {
  for (const Comparison& comparison : kComparisons) {
    if ((when ? comparison.kind : comparison.opposite) == kind) {
      return &comparison;
    }
  }
  return nullptr;
}

}  // namespace

void ExpressionCompiler::compile_jump_unless(const Expr& expr, Label& label) {
  variables_.begin_expression(expr, false);
  branch(expr, false, label, {});
}

// Emits code that jumps to `label` if the expression's truth value is `when`, and otherwise falls
// through. `!`, `&&` and `||` become jumps and produce no value, as long as their ticks fit in a
// jump's flags.
void ExpressionCompiler::branch(const Expr& expr, bool when, Label& label, BranchTicks ticks) {
  const bool has_room = std::max(ticks.taken, ticks.fallen) < kMaxTakenTicks;
  if (has_room && expr.kind == ExprKind::Not) {
    branch(expr.operands[0], !when, label, {ticks.taken + 1, ticks.fallen + 1});
    return;
  }
  if (!has_room || (expr.kind != ExprKind::And && expr.kind != ExprKind::Or)) {
    branch_on_value(expr, when, label, ticks);
    return;
  }
  // The truth value of the left operand that settles the result without the right one.
  const bool decisive = expr.kind == ExprKind::Or;
  Label past;
  if (decisive == when) {
    branch(expr.operands[0], decisive, label, {ticks.taken + 1, 1});
  } else {
    branch(expr.operands[0], decisive, past, {ticks.fallen + 1, 1});
  }
  const std::size_t bound = variables_.mark();
  branch(expr.operands[1], when, label, ticks);
  variables_.forget_since(bound);
  if (!past.jumps.empty()) {
    out_.bind(past);
  }
}

void ExpressionCompiler::branch_on_value(const Expr& expr, bool when, Label& label,
                                         BranchTicks ticks) {
  const Operand mark = out_.top();
  Instruction* jump = nullptr;
  // Without the `d` flag, a comparison that fails gives its error as a value. That needs a
  // register, so the comparison and the jump cannot be one instruction.
  const Comparison* comparison = debug_ ? comparison_for(expr.kind, when) : nullptr;
  if (comparison == nullptr) {
    const Operand source = value(expr);
    jump = &out_.jump(when ? Op::JumpIf : Op::JumpUnless, label, source);
  } else {
    const Operand left = value(expr.operands[0]);
    const std::optional<std::int32_t> integer = small_integer(expr.operands[1]);
    if (integer && left >= 0) {
      jump = &out_.jump(comparison->jump_with_integer, label, left, *integer);
    } else {
      out_.hold(left);
      const Operand right = value(expr.operands[1]);
      out_.release();
      jump = &out_.jump(comparison->jump, label, left, right);
    }
  }
  const unsigned either_way = std::min(ticks.taken, ticks.fallen);
  jump->flags |= (ticks.taken - either_way) << kTakenTicksShift;
  out_.charge_ahead(either_way);
  out_.charge(ticks.fallen - either_way);
  out_.free_from(mark);
}

// Compiles `&&` or `||` where the value is needed, and not only its truth.
Operand ExpressionCompiler::short_circuit(const Expr& expr) {
  const Operand target = temporary(expr.operands[0]);
  Label done;
  out_.jump(expr.kind == ExprKind::Or ? Op::JumpIf : Op::JumpUnless, done, target).flags = 0;
  out_.charge_ahead(1);
  // The left operand's value may hold a block even if it is false, as an empty list does. No Drop
  // is needed, because the next write to this temporary releases the block.
  out_.free_from(target);
  const std::size_t bound = variables_.mark();
  temporary(expr.operands[1]);
  variables_.forget_since(bound);
  out_.bind(done);
  return target;
}

Operand ExpressionCompiler::conditional(const Expr& expr) {
  Label otherwise;
  Label done;
  branch(expr.operands[0], false, otherwise, {});
  const std::size_t bound = variables_.mark();
  const Operand target = temporary(expr.operands[1]);
  variables_.forget_since(bound);
  out_.jump(Op::Jump, done);
  out_.bind(otherwise);
  out_.free_from(target);
  temporary(expr.operands[2]);
  variables_.forget_since(bound);
  out_.bind(done);
  return target;
}

}  // namespace mood
