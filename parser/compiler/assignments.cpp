// Compiles assignments to variables, to properties, to parts of either, and by scattering.
#include <algorithm>
#include <utility>

#include "parser/compiler/expressions.h"

namespace mood {
namespace {

bool can_edit_in_place(Op op) {
  return op == Op::Add || op == Op::Add32 || op == Op::Append || op == Op::Splice ||
         op == Op::CallBuiltin;
}

ScatterTarget::Kind scatter_kind(ExprKind kind) {
  if (kind == ExprKind::Variable) {
    return ScatterTarget::Kind::Required;
  }
  return kind == ExprKind::Rest ? ScatterTarget::Kind::Rest : ScatterTarget::Kind::Optional;
}

}  // namespace

Operand ExpressionCompiler::assignment(const Expr& expr, bool keep) {
  const Expr& target = expr.operands[0];
  const Expr& source = expr.operands[1];
  switch (target.kind) {
    case ExprKind::Variable:
      return assign_variable(target.variable, source, keep);
    case ExprKind::Property:
      return assign_property(target, source, keep);
    case ExprKind::Scatter:
      return scatter(target, source);
    default:
      return assign_part(target, source, keep);
  }
}

void ExpressionCompiler::store(VariableId variable, Operand source, bool keep_source) {
  const Operand where = variables_.register_of(variable);
  if (source != where) {
    Instruction& move = out_.emit(Op::Move, where, source);
    move.flags = keep_source ? 0 : move.flags;
  }
  // Where possible, the assignment's tick goes on the instruction that wrote the variable.
  const Instruction* last = out_.previous();
  if (last != nullptr && info(last->op).effect == OpEffect::Local &&
      info(last->op).a == OperandRole::Result && last->a == where &&
      out_.program().positions.back().later_ticks == 0) {
    out_.charge_ahead(1);
  } else {
    out_.charge(1);
  }
  variables_.bind(variable);
}

Operand ExpressionCompiler::assign_variable(VariableId variable, const Expr& source, bool keep) {
  const Operand mark = out_.top();
  const Operand where = value(source, keep ? kNoOperand : variables_.register_of(variable));
  store(variable, where, keep);
  return settle(mark, keep ? where : kNoOperand);
}

void ExpressionCompiler::set_property(Operand object, Operand name, Operand source, bool keep) {
  const std::optional<std::int32_t> site = property_site(name);
  Instruction* last = out_.previous();
  if (site && last != nullptr && can_edit_in_place(last->op) && last->a == source &&
      out_.is_temporary(source)) {
    last->flags |= kFeedsProperty;
  }
  Instruction& set = site ? out_.emit(Op::SetProperty, *site, object, source)
                          : out_.emit(Op::SetNamed, name, object, source);
  set.flags |= !site && out_.is_temporary(name) ? kUsesUpName : 0;
  if (keep) {
    set.flags &= ~kUsesUpC;
  }
}

Operand ExpressionCompiler::assign_property(const Expr& target, const Expr& source, bool keep) {
  const Operand mark = out_.top();
  const Operand object = value(target.operands[0]);
  out_.hold(object);
  const Operand name = value(target.operands[1]);
  out_.hold(name);
  // Without the `d` flag, a failed store overwrites the value with the error, so a value that is
  // kept must be in a temporary.
  const Operand where = keep && !debug_ ? temporary(source) : value(source);
  out_.release(2);
  set_property(object, name, where, keep);
  return settle(mark, keep ? where : kNoOperand);
}

// Evaluates and holds everything on the left of `root[i][j] = ...`. `steps` are the Index and Range
// nodes, starting with the one nearest `root`. For a range, the level's key is the first of two
// temporaries, which hold the range's ends.
StorePlan ExpressionCompiler::store_path(std::span<const Expr* const> steps, const Expr& root) {
  StorePlan plan{.first_dead = out_.top()};
  Operand container = kNoOperand;
  if (root.kind == ExprKind::Variable) {
    plan.variable = variables_.register_of(root.variable);
    container = steps.size() == 1 ? value(root) : temporary(root);
  } else {
    plan.object = value(root.operands[0]);
    out_.hold(plan.object);
    plan.name = value(root.operands[1]);
    out_.hold(plan.name);
    container = out_.allocate();
    get_property(container, plan.object, plan.name).flags = 0;
  }
  for (const Expr* step : steps) {
    out_.hold(container);
    if (step->kind == ExprKind::Range) {
      const Operand from = bounds(*step, container);
      out_.hold(from);
      out_.hold(from + kOperandSize);
      plan.levels.push_back({container, from});
      break;
    }
    const Operand outer_subject = std::exchange(subject_, container);
    const Operand key = value(step->operands[1]);
    subject_ = outer_subject;
    out_.hold(key);
    plan.levels.push_back({container, key});
    if (step != steps.back()) {
      const Operand inner = out_.allocate();
      out_.emit(Op::IndexForStore, inner, container, key).flags = 0;
      out_.mark_resume_site(ResumeSite::Kind::Index, step->site);
      container = inner;
    }
  }
  return plan;
}

// Puts the value into the innermost container, and each container into the one around it.
void ExpressionCompiler::store_steps(std::span<const Expr* const> steps, const StorePlan& plan,
                                     bool keep) {
  Operand source = plan.value;
  for (std::size_t level = steps.size(); level-- > 0;) {
    const auto [container, key] = plan.levels[level];
    const bool is_range = steps[level]->kind == ExprKind::Range;
    out_.release(is_range ? 3 : 2);
    Instruction& set = out_.emit(is_range ? Op::SetRange : Op::SetIndex, container, key, source);
    if (keep && source == plan.value) {
      set.flags &= ~kUsesUpC;
    }
    if (!is_range) {
      out_.hold(keep ? plan.value : out_.constant(0));
      out_.mark_resume_site(ResumeSite::Kind::IndexStore, steps[level]->site);
      out_.release();
    }
    source = container;
  }
}

// Compiles an assignment to an index or a range. Where it can, it first emits a StoreInPlace, which
// tries to do the whole store without copying a container. The ordinary instructions that follow
// run only if StoreInPlace declines.
Operand ExpressionCompiler::assign_part(const Expr& target, const Expr& source, bool keep) {
  std::vector<const Expr*> steps;
  const Expr* root = &target;
  for (; root->kind == ExprKind::Index || root->kind == ExprKind::Range;
       root = root->operands.data()) {
    steps.push_back(root);
  }
  std::ranges::reverse(steps);

  const Operand mark = out_.top();
  StorePlan plan = store_path(steps, *root);
  const Operand end_of_path = out_.top();
  plan.value = value(source);
  plan.end_dead = keep ? end_of_path : out_.top();
  plan.ticks = static_cast<std::uint32_t>(steps.size()) + 1;

  Label done;
  const Operand outermost = plan.levels[0].container;
  if (debug_ && out_.is_temporary(outermost) && target.kind == ExprKind::Index) {
    out_.program().stores.push_back(plan);
    out_.jump(Op::StoreInPlace, done, static_cast<std::int32_t>(out_.program().stores.size() - 1));
  }
  store_steps(steps, plan, keep);
  if (root->kind == ExprKind::Variable) {
    store(root->variable, outermost);
  } else {
    out_.release(2);
    set_property(plan.object, plan.name, outermost, false);
  }
  if (!done.jumps.empty()) {
    out_.bind(done);
  }
  return settle(mark, keep ? plan.value : kNoOperand);
}

Operand ExpressionCompiler::scatter(const Expr& target, const Expr& source) {
  // Without the `d` flag, a failed scatter overwrites the list with the error, so the list must be
  // in a temporary.
  const Operand list = debug_ ? value(source) : temporary(source);
  const std::size_t index = out_.program().scatters.size();
  out_.program().scatters.emplace_back();
  out_.emit(Op::Scatter, debug_ ? 0 : list, list, static_cast<std::int32_t>(index)).flags = 0;

  ScatterPlan plan;
  const std::size_t bound = variables_.mark();
  out_.hold(list);
  for (const Expr& item : target.operands) {
    ScatterTarget& part = plan.targets.emplace_back(
        ScatterTarget{scatter_kind(item.kind), variables_.register_of(item.variable)});
    plan.required += part.kind == ScatterTarget::Kind::Required ? 1 : 0;
    plan.has_rest = plan.has_rest || part.kind == ScatterTarget::Kind::Rest;
    if (!item.operands.empty()) {
      part.default_code = out_.landing();
      assign_variable(item.variable, item.operands[0], false);
      variables_.forget_since(bound);
    }
  }
  out_.release();
  plan.done = out_.landing();
  out_.program().scatters[index] = std::move(plan);

  for (const Expr& item : target.operands) {
    if (debug_ && (item.kind != ExprKind::Optional || !item.operands.empty())) {
      variables_.bind(item.variable);
    }
  }
  return list;
}

}  // namespace mood
