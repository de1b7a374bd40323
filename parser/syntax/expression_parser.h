// Parses expressions, by precedence climbing.
#pragma once

#include <string_view>

#include "parser/syntax/ast.h"
#include "parser/syntax/operators.h"
#include "parser/syntax/token_stream.h"
#include "parser/syntax/variables.h"

namespace mood {

// Most of this class's functions fill in or extend the node that they are given instead of
// returning a new one, which keeps the C++ stack frames of the recursion small. The grammar rule
// that each function parses is written above its definition.
class ExpressionParser {
 public:
  ExpressionParser(Lexer& lexer, TokenStream& tokens, VariableTable& variables,
                   const ParseOptions& options)
      : lexer_(lexer), tokens_(tokens), variables_(variables), options_(options) {}

  // Each of these parses what comes next into `node`, which must be a default-constructed Expr.
  // expression() stops at any operator that binds more loosely than `loosest`. codes() parses the
  // error codes of an `except` or a catch expression.
  void expression(Expr& node, Precedence loosest = Precedence::Assignment);
  void codes(Expr& node);

  // Call these around each nested block of statements. The blocks that enclose an expression count
  // towards its depth, which kMaxTreeDepth limits.
  void enter_block();
  void leave_block();

 private:
  void conditional(Expr& node);
  void assignment(Expr& node);
  void prefixed(Expr& node);
  void suffixes(Expr& node);
  void property(Expr& node);
  void verb_call(Expr& node);
  void subscript(Expr& node);
  void primary(Expr& node);
  void parenthesized(Expr& node);
  void dollar(Expr& node);
  void named(Expr& node);
  void catch_expression(Expr& node);
  void map(Expr& node);
  void braces(Expr& node);
  void scatter(Expr& node);
  void scatter_target(Expr& parent);
  void arguments(Expr& call);
  void item(Expr& list);

  void operand(Expr& parent, Precedence loosest = Precedence::Assignment);
  void account_for_last_operand(Expr& parent);
  void resolve_builtin(Expr& call, std::string_view name);
  void require_brackets(char symbol);
  void check_target(Expr& target);
  void convert_to_scatter(Expr& list, std::size_t count);
  void check_scatter(const Expr& targets);

  Lexer& lexer_;
  TokenStream& tokens_;
  VariableTable& variables_;
  const ParseOptions& options_;
  // How many blocks, operands, parentheses and index brackets are open at the current token.
  int blocks_ = 0;
  int operands_ = 0;
  int parentheses_ = 0;
  int brackets_ = 0;
};

}  // namespace mood
