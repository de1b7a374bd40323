#include "parser/syntax/statement_parser.h"

#include <string>
#include <utility>

namespace mood {
namespace {

// ToastStunt's error message says that the limit is 255, but ToastStunt accepts 256.
constexpr std::size_t kMaxExceptArms = 256;

bool ends_block(TokenKind token) {
  using enum TokenKind;
  return token == End || token == Elseif || token == Else || token == Endif || token == Endfor ||
         token == Endwhile || token == Endfork || token == Except || token == Finally ||
         token == Endtry;
}

}  // namespace

// program: statements end
Block StatementParser::program() {
  Block block;
  statements(block);
  tokens_.expect(TokenKind::End, "a statement, as no block is open");
  return block;
}

// statements: {statement | ';'}
void StatementParser::statements(Block& block) {
  while (!ends_block(tokens_.peek())) {
    if (!tokens_.accept(TokenKind::Semicolon)) {
      statement(block.emplace_back());
    }
  }
}

// statement: 'if' if-statement | 'for' for-statement | 'while' while-statement
//          | 'fork' fork-statement | 'try' try-statement | 'return' return-statement
//          | ('break' | 'continue') exit-statement | expression ';'
void StatementParser::statement(Stmt& node) {
  const int line = lexer_.source_line();
  if (tokens_.accept(TokenKind::If)) {
    if_statement(node);
    close(TokenKind::Endif, "if", line);
  } else if (tokens_.accept(TokenKind::For)) {
    for_statement(node);
    close(TokenKind::Endfor, "for", line);
  } else if (tokens_.accept(TokenKind::While)) {
    while_statement(node);
    close(TokenKind::Endwhile, "while", line);
  } else if (tokens_.accept(TokenKind::Fork)) {
    fork_statement(node);
    close(TokenKind::Endfork, "fork", line);
  } else if (tokens_.accept(TokenKind::Try)) {
    try_statement(node);
    close(TokenKind::Endtry, "try", line);
  } else if (tokens_.accept(TokenKind::Return)) {
    return_statement(node);
  } else if (tokens_.accept(TokenKind::Break)) {
    exit_statement(node, StmtKind::Break);
  } else if (tokens_.accept(TokenKind::Continue)) {
    exit_statement(node, StmtKind::Continue);
  } else {
    expressions_.expression(node.expressions.emplace_back());
    tokens_.expect(TokenKind::Semicolon, "`;'");
  }
}

// if-statement: parenthesized statements {'elseif' parenthesized statements}
//               ['else' statements] 'endif'
void StatementParser::if_statement(Stmt& node) {
  node.kind = StmtKind::If;
  do {
    Arm& arm = node.arms.emplace_back();
    parenthesized(arm.test.emplace());
    body(arm);
  } while (tokens_.accept(TokenKind::Elseif));
  if (tokens_.accept(TokenKind::Else)) {
    body(node.arms.emplace_back());
    if (node.arms.back().body.empty()) {
      node.arms.pop_back();
    }
  }
}

// for-statement: name [',' name] 'in' parenthesized statements 'endfor'
//              | name 'in' '[' expression '..' expression ']' statements 'endfor'
void StatementParser::for_statement(Stmt& node) {
  const std::string_view name = tokens_.expect(TokenKind::Name, "the loop's variable");
  std::string_view key;
  if (tokens_.accept(TokenKind::Comma)) {
    key = tokens_.expect(TokenKind::Name, "the loop's second variable");
  }
  tokens_.expect(TokenKind::In, "`in'");
  if (key.empty() && tokens_.accept(TokenKind::OpenBracket)) {
    node.kind = StmtKind::ForRange;
    expressions_.expression(node.expressions.emplace_back());
    tokens_.expect(TokenKind::DotDot, "`..' and the end of the range");
    expressions_.expression(node.expressions.emplace_back());
    tokens_.expect(TokenKind::CloseBracket, "`]'");
  } else {
    node.kind = StmtKind::ForEach;
    parenthesized(node.expressions.emplace_back());
  }
  loop_body(node, name, key);
}

// while-statement: [name] parenthesized statements 'endwhile'
void StatementParser::while_statement(Stmt& node) {
  node.kind = StmtKind::While;
  const std::string_view name = tokens_.accept_name();
  parenthesized(node.expressions.emplace_back());
  loop_body(node, name, {});
}

// fork-statement: [name] parenthesized statements 'endfork'
void StatementParser::fork_statement(Stmt& node) {
  node.kind = StmtKind::Fork;
  node.site = fork_count_++;
  const std::string_view name = tokens_.accept_name();
  parenthesized(node.expressions.emplace_back());
  std::vector<Loop> outer_loops = std::exchange(loops_, {});
  body(node.arms.emplace_back());
  loops_ = std::move(outer_loops);
  node.variable = intern_if_given(name);
}

// try-statement: statements ('except' except-arm {'except' except-arm} | 'finally' statements)
//                'endtry'
void StatementParser::try_statement(Stmt& node) {
  body(node.arms.emplace_back());
  if (tokens_.accept(TokenKind::Finally)) {
    node.kind = StmtKind::TryFinally;
    body(node.arms.emplace_back());
    return;
  }
  node.kind = StmtKind::TryExcept;
  tokens_.expect(TokenKind::Except, "`except' or `finally'");
  do {
    check_room_for_except(node);
    except_arm(node);
  } while (tokens_.accept(TokenKind::Except));
}

// except-arm: [name] '(' codes ')' statements
void StatementParser::except_arm(Stmt& node) {
  Arm& arm = node.arms.emplace_back();
  const std::string_view name = tokens_.accept_name();
  tokens_.expect(TokenKind::OpenParenthesis, "`(' and the errors to catch");
  expressions_.codes(arm.test.emplace());
  tokens_.expect(TokenKind::CloseParenthesis, "`)'");
  body(arm);
  arm.variable = intern_if_given(name);
}

// return-statement: [expression] ';'
void StatementParser::return_statement(Stmt& node) {
  node.kind = StmtKind::Return;
  if (tokens_.peek() != TokenKind::Semicolon) {
    expressions_.expression(node.expressions.emplace_back());
  }
  tokens_.expect(TokenKind::Semicolon, "`;'");
}

// exit-statement: [name] ';'
void StatementParser::exit_statement(Stmt& node, StmtKind kind) {
  node.kind = kind;
  const std::string_view name = tokens_.accept_name();
  tokens_.expect(TokenKind::Semicolon, "`;'");
  find_loop(node, name);
  node.variable = intern_if_given(name);
}

// parenthesized: '(' expression ')'
void StatementParser::parenthesized(Expr& node) {
  tokens_.expect(TokenKind::OpenParenthesis, "`('");
  expressions_.expression(node);
  tokens_.expect(TokenKind::CloseParenthesis, "`)'");
}

void StatementParser::body(Arm& arm) {
  expressions_.enter_block();
  statements(arm.body);
  expressions_.leave_block();
}

void StatementParser::loop_body(Stmt& node, std::string_view name, std::string_view key) {
  node.site = loop_count_++;
  loops_.push_back({name, key, node.site});
  body(node.arms.emplace_back());
  loops_.pop_back();
  node.variable = intern_if_given(name);
  node.key = intern_if_given(key);
}

void StatementParser::close(TokenKind ending, std::string_view keyword, int opening_line) {
  if (!tokens_.accept(ending)) {
    const std::string word(keyword);
    tokens_.fail_expecting("`end" + word + "' for the `" + word + "' on line " +
                           std::to_string(opening_line));
  }
}

void StatementParser::check_room_for_except(const Stmt& node) {
  const std::optional<Expr>& last_codes = node.arms.back().test;
  if (last_codes && last_codes->kind == ExprKind::Literal) {
    lexer_.error("Unreachable EXCEPT clause", "the one before it catches ANY");
  } else if (node.arms.size() > kMaxExceptArms) {
    lexer_.error("Too many EXCEPT clauses (max. 255)");
  }
}

// Gives a `break` or `continue` the site of the loop called `name`, or of the innermost loop if
// `name` is empty.
void StatementParser::find_loop(Stmt& exit, std::string_view name) {
  for (std::size_t index = loops_.size(); index-- > 0;) {
    const Loop& loop = loops_[index];
    if (name.empty() || Text().equal(loop.name, name) || Text().equal(loop.key, name)) {
      exit.site = loop.site;
      return;
    }
  }
  const std::string keyword = exit.kind == StmtKind::Break ? "break" : "continue";
  if (name.empty()) {
    lexer_.error("No enclosing loop for `" + keyword + "' statement",
                 "it must be inside a `for' or `while', with no `fork' between them");
  } else {
    lexer_.error("Invalid loop name in `" + keyword + "' statement: " + std::string(name),
                 "it must name a loop around it, with no `fork' between them");
  }
}

std::optional<VariableId> StatementParser::intern_if_given(std::string_view name) {
  if (name.empty()) {
    return std::nullopt;
  }
  return variables_.intern(name);
}

}  // namespace mood
