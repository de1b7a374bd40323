// Visits each expression of a syntax tree.
#pragma once

#include <functional>
#include <string>

#include "parser/syntax/ast.h"

namespace mood {

// `line` is the expression's line in the program's listing.
using ExpressionVisitor = std::function<void(const Expr& expression, int line)>;

// Both take an expression before its operands, and otherwise go in the order of the source.
void visit_expressions(const Block& block, const ExpressionVisitor& visit);
void visit_expressions(const Expr& expression, int line, const ExpressionVisitor& visit);

// The builtin that the expression calls, directly or by giving call_function() a literal name. It
// is in lower case, and empty if the expression is no such call.
std::string called_builtin(const Expr& expression);

}  // namespace mood
