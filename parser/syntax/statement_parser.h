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

// A compound statement's own variables, such as a loop's, are added to the VariableTable after
// those of its body. That order decides which spelling of a name verb_code() shows, and is the
// order of the variables in a textdump.
class StatementParser {
 public:
  StatementParser(Lexer& lexer, VariableTable& variables, const ParseOptions& options)
      : lexer_(lexer),
        variables_(variables),
        tokens_(lexer),
        expressions_(lexer, tokens_, variables, options) {}

  // Parses the whole source. Throws ParseAbandoned at an error that it cannot go on from.
  Block program();

 private:
  // An open loop. `break` and `continue` may refer to it by `name` (its variable or label) or by
  // `key` (its second variable).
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
  // The loops around the current statement, outermost first. Loops outside the nearest fork are
  // left out, because a fork's body cannot break out of them.
  std::vector<Loop> loops_;
  std::uint32_t loop_count_ = 0;
  std::uint32_t fork_count_ = 0;
};

}  // namespace mood
