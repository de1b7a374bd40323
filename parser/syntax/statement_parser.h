// Parses statements, by recursive descent, and ties each `break` and `continue` to its loop.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "parser/syntax/ast.h"
#include "parser/syntax/expression_parser.h"
#include "parser/syntax/token_stream.h"
#include "parser/syntax/variables.h"

namespace mood {

// A compound statement's own variables are interned after its body. That order decides which
// spelling of a name verb_code() shows, and is the order of the variables in a textdump.
class StatementParser {
 public:
  StatementParser(Lexer& lexer, VariableTable& variables, const ParseOptions& options)
      : lexer_(lexer),
        variables_(variables),
        tokens_(lexer),
        expressions_(lexer, tokens_, variables, options) {}

  // Throws ParseAbandoned.
  Block program();

 private:
  struct Loop {
    std::string_view name;
    std::string_view key;
    std::uint32_t site = 0;
  };

  void statements(Block& block);
  void statement(Stmt& node);
  void if_statement(Stmt& node);
  void for_statement(Stmt& node);
  void while_statement(Stmt& node);
  void fork_statement(Stmt& node);
  void try_statement(Stmt& node);
  void except_arm(Stmt& node);
  void return_statement(Stmt& node);
  void exit_statement(Stmt& node, StmtKind kind);
  void parenthesized(Expr& node);

  void body(Arm& arm);
  void loop_body(Stmt& node, std::string_view name, std::string_view key);
  void close(TokenKind ending, std::string_view keyword, int opening_line);
  void check_room_for_except(const Stmt& node);
  void find_loop(Stmt& exit, std::string_view name);
  std::optional<VariableId> intern_if_given(std::string_view name);

  Lexer& lexer_;
  VariableTable& variables_;
  TokenStream tokens_;
  ExpressionParser expressions_;
  std::vector<Loop> loops_;  // Those open inside the nearest fork, outermost first.
  std::uint32_t loop_count_ = 0;
  std::uint32_t fork_count_ = 0;
};

}  // namespace mood
