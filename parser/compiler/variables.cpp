#include "parser/compiler/variables.h"

namespace mood {
namespace {

// Calls `visit` for each variable that the node itself, leaving its operands aside, assigns.
template <typename Visit>
void for_each_assigned(const Expr& expr, Visit visit) {
  if (expr.kind != ExprKind::Assign) {
    return;
  }
  const Expr* target = expr.operands.data();
  if (target->kind == ExprKind::Scatter) {
    for (const Expr& item : target->operands) {
      visit(item.variable);
    }
    return;
  }
  while (target->kind == ExprKind::Index || target->kind == ExprKind::Range) {
    target = target->operands.data();
  }
  if (target->kind == ExprKind::Variable) {
    visit(target->variable);
  }
}

Value newest_constant(Predefined variable) {
  switch (variable) {
    case Predefined::Num:
    case Predefined::Int:
      return type_code(Type::Int);
    case Predefined::Obj:
      return type_code(Type::Obj);
    case Predefined::Str:
      return type_code(Type::Str);
    case Predefined::List:
      return type_code(Type::List);
    case Predefined::Err:
      return type_code(Type::Err);
    case Predefined::Float:
      return type_code(Type::Float);
    case Predefined::Map:
      return type_code(Type::Map);
    case Predefined::Anon:
      return type_code(Type::Anon);
    case Predefined::Waif:
      return type_code(Type::Waif);
    case Predefined::Bool:
      return type_code(Type::Bool);
    case Predefined::True:
      return Value::boolean(true);
    case Predefined::False:
      return Value::boolean(false);
    default:
      return Value::none();
  }
}

}  // namespace

Value predefined_constant(Predefined variable, const Dialect& dialect) {
  return is_predefined_in(dialect, variable) ? newest_constant(variable) : Value::none();
}

Variables::Variables(const Tree& tree, CompileOptions options, Program& program)
    : facts_(tree.variables.size()) {
  survey(tree.body);
  const auto place = [&](VariableId variable) {
    facts_[variable].where = static_cast<Operand>(program.variable_count()) * kOperandSize;
    program.variable_names.emplace_back(tree.variables[variable]);
  };
  place(static_cast<VariableId>(Predefined::Args));
  for (VariableId variable = 0; variable < kPredefinedCount; ++variable) {
    Facts& facts = facts_[variable];
    facts.assigned = facts.assigned || options.open_environment;
    const auto predefined = static_cast<Predefined>(variable);
    facts.bound = !options.open_environment && is_predefined_in(*tree.dialect, predefined);
    const bool varies = predefined_constant(predefined, *tree.dialect).is(Type::None);
    if (facts.where == kNoOperand && (facts.assigned || (facts.named && varies))) {
      place(variable);
    }
    program.predefined[variable] = facts.where;
    program.named_predefined |= facts.where != kNoOperand ? 1U << variable : 0;
    program.assigned_predefined |= facts.assigned ? 1U << variable : 0;
  }
  for (VariableId variable = kPredefinedCount; variable < facts_.size(); ++variable) {
    place(variable);
  }
}

void Variables::bind(VariableId variable) {
  if (!facts_[variable].bound) {
    facts_[variable].bound = true;
    trail_.push_back(variable);
  }
}

void Variables::forget_since(std::size_t mark) {
  for (; trail_.size() > mark; trail_.pop_back()) {
    facts_[trail_.back()].bound = false;
  }
}

void Variables::begin_expression(const Expr& expr, bool assigns_last) {
  ++expression_;
  if (assigns_last && expr.kind == ExprKind::Assign && expr.operands[0].kind != ExprKind::Scatter) {
    note_changes(expr.operands[0]);
    note_changes(expr.operands[1]);
  } else {
    note_changes(expr);
  }
}

void Variables::note_changes(const Expr& expr) {
  for_each_assigned(expr, [&](VariableId variable) { facts_[variable].changed_in = expression_; });
  for (const Expr& operand : expr.operands) {
    note_changes(operand);
  }
}

void Variables::note_assigned(std::optional<VariableId> variable) {
  if (variable) {
    facts_[*variable].assigned = true;
  }
}

void Variables::survey(const Block& block) {
  for (const Stmt& stmt : block) {
    note_assigned(stmt.variable);
    note_assigned(stmt.key);
    for (const Expr& expr : stmt.expressions) {
      survey(expr);
    }
    for (const Arm& arm : stmt.arms) {
      note_assigned(arm.variable);
      if (arm.test) {
        survey(*arm.test);
      }
      survey(arm.body);
    }
  }
}

void Variables::survey(const Expr& expr) {
  if (expr.kind == ExprKind::Variable) {
    facts_[expr.variable].named = true;
  }
  for_each_assigned(expr, [&](VariableId variable) { note_assigned(variable); });
  for (const Expr& operand : expr.operands) {
    survey(operand);
  }
}

}  // namespace mood
