// Compiles operators, indexes, properties, maps and catch expressions.
#include "parser/compiler/expressions.h"

#include <utility>

#include "db/dialect/integer_range.h"
#include "db/value/list.h"

namespace mood {
namespace {

// No world may set its limit on a list's weight lower than this, so a list this light can be a
// constant without skipping a quota check that might have failed.
constexpr std::size_t kMaxConstantListWeight = 1021;

struct Operator {
  Op general;
  std::optional<Op> with_integer = std::nullopt;
};

Operator operator_for(ExprKind kind, const Dialect& dialect) {
  const bool narrow = IntegerRange(dialect).is_narrow();
  switch (kind) {
    case ExprKind::Add:
      return narrow ? Operator{Op::Add32, Op::AddInt32} : Operator{Op::Add, Op::AddInt};
    case ExprKind::Subtract:
      return narrow ? Operator{Op::Subtract32, Op::SubtractInt32}
                    : Operator{Op::Subtract, Op::SubtractInt};
    case ExprKind::Multiply:
      return narrow ? Operator{Op::Multiply32, Op::MultiplyInt32}
                    : Operator{Op::Multiply, Op::MultiplyInt};
    case ExprKind::Divide:
      return {Op::Divide, Op::DivideInt};
    case ExprKind::Modulo:
      return dialect.has_floored_modulo ? Operator{Op::Modulo, Op::ModuloInt}
                                        : Operator{Op::Remainder, Op::RemainderInt};
    case ExprKind::Power:
      return {Op::Power};
    case ExprKind::Equal:
      return {Op::Equal};
    case ExprKind::NotEqual:
      return {Op::NotEqual};
    case ExprKind::Less:
      return {Op::Less};
    case ExprKind::LessEqual:
      return {Op::LessEqual};
    case ExprKind::Greater:
      return {Op::Greater};
    case ExprKind::GreaterEqual:
      return {Op::GreaterEqual};
    case ExprKind::BitOr:
      return {Op::BitOr};
    case ExprKind::BitAnd:
      return {Op::BitAnd};
    case ExprKind::BitXor:
      return {Op::BitXor};
    case ExprKind::ShiftLeft:
      return {Op::BitShl};
    case ExprKind::ShiftRight:
      return {Op::BitShr};
    default:
      return {Op::In};
  }
}

}  // namespace

void ExpressionCompiler::compile_effect(const Expr& expr) {
  if (expr.kind == ExprKind::Literal) {
    return;
  }
  variables_.begin_expression(expr, true);
  const Operand mark = out_.top();
  const Operand left_over = expr.kind == ExprKind::Assign ? assignment(expr, false) : value(expr);
  if (out_.is_temporary(left_over)) {
    out_.emit(Op::Drop, 0, left_over, 1);
  }
  out_.free_from(mark);
}

Operand ExpressionCompiler::compile_value(const Expr& expr) {
  variables_.begin_expression(expr, false);
  return value(expr);
}

Operand ExpressionCompiler::compile_temporary(const Expr& expr) {
  variables_.begin_expression(expr, false);
  return temporary(expr);
}

Operand ExpressionCompiler::value(const Expr& expr, Operand wanted) {
  if (std::optional<Value> known = constant_value(expr)) {
    // LambdaMOO builds even a constant list when it runs, which costs a tick unless it is empty.
    out_.charge(known->is(Type::List) && known->is_true() ? 1 : 0);
    return out_.constant(std::move(*known));
  }
  switch (expr.kind) {
    case ExprKind::Variable:
      return variable(expr.variable);
    case ExprKind::First:
    case ExprKind::Last: {
      const Operand target = result(out_.top(), wanted);
      out_.emit(expr.kind == ExprKind::First ? Op::First : Op::Last, target, subject_).flags = 0;
      return target;
    }
    case ExprKind::List:
      return list(expr, wanted);
    case ExprKind::Map:
      return map(expr);
    case ExprKind::Property:
      return property(expr, wanted);
    case ExprKind::VerbCall:
      return verb_call(expr, wanted);
    case ExprKind::BuiltinCall:
      return builtin_call(expr, wanted);
    case ExprKind::Index:
      return index(expr, wanted);
    case ExprKind::Range:
      return range(expr, wanted);
    case ExprKind::Conditional:
      return conditional(expr);
    case ExprKind::Catch:
      return catch_expression(expr);
    case ExprKind::Assign:
      return assignment(expr, true);
    case ExprKind::Negate:
      return unary(Op::Negate, expr, wanted);
    case ExprKind::Not:
      return unary(Op::Not, expr, wanted);
    case ExprKind::Complement:
      return unary(Op::Complement, expr, wanted);
    case ExprKind::And:
    case ExprKind::Or:
      return short_circuit(expr);
    default:
      return binary(expr, wanted);
  }
}

Operand ExpressionCompiler::temporary(const Expr& expr) {
  const Operand source = value(expr);
  if (out_.is_temporary(source)) {
    return source;
  }
  const Operand target = out_.allocate();
  out_.emit(Op::Move, target, source);
  return target;
}

Operand ExpressionCompiler::result(Operand mark, Operand wanted) {
  out_.free_from(mark);
  return wanted != kNoOperand ? wanted : out_.allocate();
}

Operand ExpressionCompiler::settle(Operand mark, Operand source) {
  out_.free_from(mark);
  if (!out_.is_temporary(source)) {
    return source;
  }
  if (source != mark) {
    out_.emit(Op::Move, mark, source);
  }
  return out_.allocate();
}

std::optional<Value> ExpressionCompiler::constant_value(const Expr& expr) const {
  if (expr.kind == ExprKind::Literal) {
    return expr.value;
  }
  if (expr.kind == ExprKind::Variable && variables_.register_of(expr.variable) == kNoOperand) {
    return predefined_constant(static_cast<Predefined>(expr.variable));
  }
  if (expr.kind != ExprKind::List) {
    return std::nullopt;
  }
  for (const Expr& item : expr.operands) {
    if (item.kind == ExprKind::List || !constant_value(item)) {
      return std::nullopt;
    }
  }
  Value list = list_with_capacity(expr.operands.size());
  for (const Expr& item : expr.operands) {
    list_append(list, constant_value(item).value_or(0));
  }
  return list.weight() <= kMaxConstantListWeight ? std::optional(list) : std::nullopt;
}

std::optional<std::int32_t> ExpressionCompiler::small_integer(const Expr& expr) const {
  const std::optional<Value> known = constant_value(expr);
  if (known && known->is(Type::Int) && std::in_range<std::int32_t>(known->as_int())) {
    return static_cast<std::int32_t>(known->as_int());
  }
  return std::nullopt;
}

// Reads a variable. The read is checked unless the variable is bound. It makes a copy if the
// variable is unsteady, or if a failed check would have to give E_VARNF as the value (no `d` flag).
Operand ExpressionCompiler::variable(VariableId variable) {
  const Operand where = variables_.register_of(variable);
  const bool unsteady = variables_.is_unsteady(variable);
  if (!variables_.is_bound(variable)) {
    if (debug_) {
      variables_.bind(variable);
    }
    if (unsteady || !debug_) {
      const Operand copy = out_.allocate();
      out_.emit(Op::LoadVariable, copy, where);
      return copy;
    }
    out_.emit(Op::CheckVariable, 0, where);
  }
  if (!unsteady) {
    return where;
  }
  const Operand copy = out_.allocate();
  out_.emit(Op::Move, copy, where);
  return copy;
}

Operand ExpressionCompiler::unary(Op op, const Expr& expr, Operand wanted) {
  const Operand mark = out_.top();
  const Operand source = value(expr.operands[0]);
  const Operand target = result(mark, wanted);
  out_.emit(op, target, source);
  return target;
}

Operand ExpressionCompiler::binary(const Expr& expr, Operand wanted) {
  const Operator form = operator_for(expr.kind, *out_.program().dialect);
  const Operand mark = out_.top();
  const Operand left = value(expr.operands[0]);
  const std::optional<std::int32_t> integer = small_integer(expr.operands[1]);
  const bool divides = expr.kind == ExprKind::Divide || expr.kind == ExprKind::Modulo;
  if (form.with_integer && integer && left >= 0 && (!divides || *integer > 0)) {
    const Operand target = result(mark, wanted);
    out_.emit(*form.with_integer, target, left, *integer);
    return target;
  }
  out_.hold(left);
  const Operand right = value(expr.operands[1]);
  out_.release();
  const Operand target = result(mark, wanted);
  out_.emit(form.general, target, left, right);
  return target;
}

Operand ExpressionCompiler::index(const Expr& expr, Operand wanted) {
  const Operand mark = out_.top();
  const Operand base = value(expr.operands[0]);
  out_.hold(base);
  const Operand outer_subject = std::exchange(subject_, base);
  const Operand key = value(expr.operands[1]);
  subject_ = outer_subject;
  out_.release();
  const Operand target = result(mark, wanted);
  out_.emit(Op::Index, target, base, key);
  out_.mark_resume_site(ResumeSite::Kind::Index, expr.site);
  return target;
}

// Puts a range's two ends in consecutive new temporaries, and returns the first.
Operand ExpressionCompiler::bounds(const Expr& range, Operand base) {
  const Operand outer_subject = std::exchange(subject_, base);
  const Operand from = temporary(range.operands[1]);
  out_.hold(from);
  temporary(range.operands[2]);
  out_.release();
  subject_ = outer_subject;
  return from;
}

Operand ExpressionCompiler::range(const Expr& expr, Operand wanted) {
  const Operand mark = out_.top();
  const Operand base = value(expr.operands[0]);
  out_.hold(base);
  const Operand from = bounds(expr, base);
  out_.release();
  const Operand target = result(mark, wanted);
  out_.emit(Op::Range, target, base, from);
  return target;
}

Operand ExpressionCompiler::property(const Expr& expr, Operand wanted) {
  const Operand mark = out_.top();
  const Operand object = value(expr.operands[0]);
  out_.hold(object);
  const Operand name = value(expr.operands[1]);
  out_.release();
  const Operand target = result(mark, wanted);
  get_property(target, object, name);
  return target;
}

Instruction& ExpressionCompiler::get_property(Operand target, Operand object, Operand name) {
  const std::optional<std::int32_t> site = property_site(name);
  return site ? out_.emit(Op::GetProperty, target, object, *site)
              : out_.emit(Op::GetNamed, target, object, name);
}

std::optional<std::int32_t> ExpressionCompiler::property_site(Operand name) {
  if (name >= 0 || !out_.constant_at(name).is(Type::Str)) {
    return std::nullopt;
  }
  std::vector<Operand>& sites = out_.program().property_sites;
  sites.push_back(name);
  return static_cast<std::int32_t>(sites.size() - 1);
}

Operand ExpressionCompiler::map(const Expr& expr) {
  const Operand empty = out_.constant(Value::empty_map());
  if (expr.operands.empty()) {
    return empty;
  }
  const Operand target = out_.allocate();
  out_.emit(Op::Move, target, empty);
  out_.hold(target);
  for (std::size_t pair = 0; pair < expr.operands.size(); pair += 2) {
    // An entry's value is evaluated before its key.
    const Operand item = value(expr.operands[pair + 1]);
    out_.hold(item);
    const Operand key = value(expr.operands[pair]);
    out_.release();
    out_.emit(Op::MapInsert, target, key, item);
    out_.free_from(target + kOperandSize);
  }
  out_.release();
  return target;
}

Operand ExpressionCompiler::catch_expression(const Expr& expr) {
  const bool has_default = expr.operands.size() > 2;
  const Operand mark = out_.top();
  Handler handler{.kind = has_default ? Handler::Kind::CatchQuiet : Handler::Kind::CatchCode};
  handler.codes = value(expr.operands[1]);
  out_.charge(1);

  const std::size_t bound = variables_.mark();
  out_.hold(handler.codes);
  handler.begin = out_.next_index();
  handler.result = temporary(expr.operands[0]);
  handler.end = out_.next_index();
  out_.release();
  variables_.forget_since(bound);

  Label done;
  if (has_default) {
    out_.jump(Op::Jump, done);
  }
  handler.target = out_.landing();
  out_.program().handlers.push_back(handler);
  if (has_default) {
    out_.free_from(handler.result);
    temporary(expr.operands[2]);
    variables_.forget_since(bound);
    out_.bind(done);
  }
  return settle(mark, handler.result);
}

}  // namespace mood
