#include "parser/syntax/expression_walk.h"

#include "db/value/text.h"

namespace mood {

void visit_expressions(const Block& block, const ExpressionVisitor& visit) {
  for (const Stmt& statement : block) {
    for (const Expr& expression : statement.expressions) {
      visit_expressions(expression, statement.line, visit);
    }
    for (const Arm& arm : statement.arms) {
      if (arm.test) {
        visit_expressions(*arm.test, arm.line, visit);
      }
      visit_expressions(arm.body, visit);
    }
  }
}

void visit_expressions(const Expr& expression, int line, const ExpressionVisitor& visit) {
  visit(expression, line);
  for (const Expr& operand : expression.operands) {
    visit_expressions(operand, line, visit);
  }
}

std::string called_builtin(const Expr& expression) {
  if (expression.kind != ExprKind::BuiltinCall) {
    return "";
  }
  const std::vector<Expr>& arguments = expression.operands.front().operands;
  const bool is_indirect = expression.value.view() == "call_function" && !arguments.empty() &&
                           arguments.front().kind == ExprKind::Literal &&
                           arguments.front().value.is(Type::Str);
  return Text().fold((is_indirect ? arguments.front() : expression).value.view());
}

}  // namespace mood
