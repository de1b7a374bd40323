#include "parser/syntax/expression_parser.h"

#include <algorithm>
#include <string>
#include <utility>

#include "db/dialect/integer_range.h"
#include "db/value/str.h"

namespace mood {
namespace {

constexpr std::size_t kMaxScatterTargets = 255;

// Makes `node` the first operand of a new node, which takes its place.
void wrap(Expr& node, ExprKind kind, std::size_t operand_count) {
  Expr parent{.kind = kind, .height = static_cast<std::uint16_t>(node.height + 1)};
  parent.operands.reserve(operand_count);
  parent.operands.push_back(std::move(node));
  node = std::move(parent);
}

void add_name(Expr& parent, std::string_view name) {
  parent.operands.emplace_back().value = name;
}

void add_waif_property_name(Expr& parent, std::string_view name) {
  parent.operands.emplace_back().value = concatenate(":", name);
}

// Turns the negation of a numeric literal into one literal, so that `-1` costs no tick.
void fold_negation(Expr& node, const Dialect& dialect) {
  const Expr& operand = node.operands[0];
  if (operand.kind != ExprKind::Literal || !operand.value.is_number()) {
    return;
  }
  const Value& number = operand.value;
  if (number.is(Type::Float)) {
    node = Expr{.value = -number.as_float()};
    return;
  }
  const auto negated = static_cast<Int>(-static_cast<std::uint64_t>(number.as_int()));
  node = Expr{.value = IntegerRange(dialect).wrap(negated)};
}

bool is_assignable(const Expr& target) {
  const Expr* base = target.kind == ExprKind::Range ? &target.operands.front() : &target;
  while (base->kind == ExprKind::Index) {
    base = &base->operands.front();
  }
  return base->kind == ExprKind::Variable || base->kind == ExprKind::Property;
}

}  // namespace

void ExpressionParser::enter_block() {
  if (++blocks_ >= kMaxTreeDepth) {
    tokens_.fail_too_deep();
  }
}

void ExpressionParser::leave_block() {
  --blocks_;
}

// expression: prefixed {binary-operator expression | conditional | assignment}
void ExpressionParser::expression(Expr& node, Precedence loosest) {
  prefixed(node);
  while (true) {
    const TokenKind next = tokens_.peek();
    const BinaryOperator* binary = binary_operator(next);
    if (binary != nullptr && binary->precedence >= loosest) {
      tokens_.skip();
      wrap(node, binary->kind, 2);
      operand(node, binary->right());
    } else if (loosest <= Precedence::Conditional && tokens_.accept(TokenKind::Question)) {
      conditional(node);
    } else if (loosest == Precedence::Assignment && tokens_.accept(TokenKind::Assign)) {
      assignment(node);
    } else {
      return;
    }
  }
}

// conditional: '?' expression '|' expression
void ExpressionParser::conditional(Expr& node) {
  wrap(node, ExprKind::Conditional, 3);
  operand(node);
  tokens_.expect(TokenKind::Bar, "`|' and the other value of the conditional");
  operand(node, tighter_than(Precedence::Conditional));
  if (tokens_.peek() == TokenKind::Question) {
    tokens_.fail_expecting("parentheses around a conditional that follows `|'");
  }
}

// assignment: '=' expression
void ExpressionParser::assignment(Expr& node) {
  wrap(node, ExprKind::Assign, 2);
  operand(node);
  check_target(node.operands[0]);
}

// prefixed: ('-' | '!' | '~') prefixed | primary suffixes
void ExpressionParser::prefixed(Expr& node) {
  if (tokens_.accept(TokenKind::Minus)) {
    node.kind = ExprKind::Negate;
    operand(node, Precedence::Prefix);
    fold_negation(node, *options_.dialect);
  } else if (tokens_.accept(TokenKind::Bang)) {
    node.kind = ExprKind::Not;
    operand(node, Precedence::Prefix);
  } else if (tokens_.accept(TokenKind::Tilde)) {
    node.kind = ExprKind::Complement;
    operand(node, Precedence::Prefix);
  } else {
    primary(node);
    suffixes(node);
  }
}

// suffixes: {'.' property | ':' verb-call | '[' subscript}
void ExpressionParser::suffixes(Expr& node) {
  while (true) {
    if (tokens_.accept(TokenKind::Dot)) {
      property(node);
    } else if (tokens_.accept(TokenKind::Colon)) {
      verb_call(node);
    } else if (tokens_.accept(TokenKind::OpenBracket)) {
      subscript(node);
    } else {
      return;
    }
  }
}

// property: name | ':' name | '(' expression ')'
void ExpressionParser::property(Expr& node) {
  wrap(node, ExprKind::Property, 2);
  if (tokens_.accept(TokenKind::OpenParenthesis)) {
    operand(node);
    tokens_.expect(TokenKind::CloseParenthesis, "`)'");
  } else if (tokens_.accept(TokenKind::Colon)) {
    add_waif_property_name(node, tokens_.expect(TokenKind::Name, "a waif property's name"));
  } else {
    add_name(node, tokens_.expect(TokenKind::Name, "a property's name"));
  }
  account_for_last_operand(node);
}

// verb-call: (name | '(' expression ')') '(' arguments
void ExpressionParser::verb_call(Expr& node) {
  wrap(node, ExprKind::VerbCall, 3);
  if (tokens_.accept(TokenKind::OpenParenthesis)) {
    operand(node);
    tokens_.expect(TokenKind::CloseParenthesis, "`)'");
  } else {
    add_name(node, tokens_.expect(TokenKind::Name, "a verb's name"));
  }
  tokens_.expect(TokenKind::OpenParenthesis, "`(' and the verb's arguments");
  arguments(node);
}

// subscript: expression ['..' expression] ']'
void ExpressionParser::subscript(Expr& node) {
  wrap(node, ExprKind::Index, 2);
  ++brackets_;
  operand(node);
  if (tokens_.accept(TokenKind::DotDot)) {
    node.kind = ExprKind::Range;
    operand(node);
  }
  tokens_.expect(TokenKind::CloseBracket, "`]'");
  --brackets_;
}

// primary: literal | '^' | named | '$' dollar | '(' parenthesized | '{' braces | '[' map
//        | '`' catch-expression
void ExpressionParser::primary(Expr& node) {
  if (tokens_.peek() == TokenKind::Name) {
    named(node);
  } else if (tokens_.peek() == TokenKind::Literal) {
    node.value = tokens_.take_value();
  } else if (tokens_.accept(TokenKind::OpenParenthesis)) {
    parenthesized(node);
  } else if (tokens_.accept(TokenKind::Dollar)) {
    dollar(node);
  } else if (tokens_.accept(TokenKind::OpenBrace)) {
    braces(node);
  } else if (tokens_.accept(TokenKind::OpenBracket)) {
    map(node);
  } else if (tokens_.accept(TokenKind::Backquote)) {
    catch_expression(node);
  } else if ((brackets_ > 0 || options_.dialect->has_bit_operators) &&
             tokens_.accept(TokenKind::Caret)) {
    // To a server that knew `^` only as a power, one that is out of place is a syntax error.
    node.kind = ExprKind::First;
    require_brackets('^');
  } else {
    tokens_.fail_expecting("an expression");
  }
}

// parenthesized: expression ')'
void ExpressionParser::parenthesized(Expr& node) {
  // Parentheses are counted apart from the tree's depth, so that even the deepest tree can be
  // parsed again from its fully parenthesised listing.
  if (++parentheses_ > kMaxTreeDepth) {
    tokens_.fail_too_deep();
  }
  expression(node);
  tokens_.expect(TokenKind::CloseParenthesis, "`)'");
  --parentheses_;
}

// dollar: [name ['(' arguments]]
void ExpressionParser::dollar(Expr& node) {
  const std::string_view name = tokens_.accept_name();
  if (name.empty()) {
    node.kind = ExprKind::Last;
    require_brackets('$');
    return;
  }
  node.value = kSystemObject;
  const bool is_call = tokens_.accept(TokenKind::OpenParenthesis);
  wrap(node, is_call ? ExprKind::VerbCall : ExprKind::Property, is_call ? 3 : 2);
  add_name(node, name);
  account_for_last_operand(node);
  if (is_call) {
    arguments(node);
  }
}

// named: name ['(' arguments]
void ExpressionParser::named(Expr& node) {
  const std::string_view name = tokens_.take_text();
  if (tokens_.accept(TokenKind::OpenParenthesis)) {
    node.kind = ExprKind::BuiltinCall;
    arguments(node);
    resolve_builtin(node, name);
  } else {
    node.kind = ExprKind::Variable;
    node.variable = variables_.intern(name);
  }
}

// catch-expression: expression '!' codes ['=>' expression] "'"
void ExpressionParser::catch_expression(Expr& node) {
  node.kind = ExprKind::Catch;
  operand(node);
  tokens_.expect(TokenKind::Bang, "`!' and the errors to catch");
  codes(node.operands.emplace_back());
  account_for_last_operand(node);
  if (tokens_.accept(TokenKind::DoubleArrow)) {
    operand(node);
  }
  tokens_.expect(TokenKind::Quote, "the single quote that ends the catch expression");
}

// codes: 'ANY' | item {',' item}
void ExpressionParser::codes(Expr& node) {
  if (tokens_.accept(TokenKind::Any)) {
    return;
  }
  node.kind = ExprKind::List;
  do {
    item(node);
  } while (tokens_.accept(TokenKind::Comma));
}

// map: [expression '->' expression {',' expression '->' expression}] ']'
void ExpressionParser::map(Expr& node) {
  node.kind = ExprKind::Map;
  if (tokens_.accept(TokenKind::CloseBracket)) {
    return;
  }
  do {
    operand(node);
    tokens_.expect(TokenKind::Arrow, "`->' and the key's value");
    operand(node);
  } while (tokens_.accept(TokenKind::Comma));
  tokens_.expect(TokenKind::CloseBracket, "`,' or `]'");
}

// braces: [item {',' item}] '}' | {item ','} scatter
void ExpressionParser::braces(Expr& node) {
  node.kind = ExprKind::List;
  if (tokens_.accept(TokenKind::CloseBrace)) {
    return;
  }
  do {
    if (tokens_.peek() == TokenKind::Question) {
      scatter(node);
      return;
    }
    item(node);
  } while (tokens_.accept(TokenKind::Comma));
  tokens_.expect(TokenKind::CloseBrace, "`,' or `}'");
}

// scatter: scatter-target {',' scatter-target} '}' assignment
// Until the `=`, only a target that starts with `?` tells a scattering assignment from a list.
// Targets with no `?` are parsed as a list, which check_target() converts afterwards.
void ExpressionParser::scatter(Expr& node) {
  scatter_target(node);
  convert_to_scatter(node, node.operands.size() - 1);
  while (tokens_.accept(TokenKind::Comma)) {
    scatter_target(node);
  }
  tokens_.expect(TokenKind::CloseBrace, "`,' or `}'");
  tokens_.expect(TokenKind::Assign, "`=' after a list with optional targets");
  assignment(node);
}

// scatter-target: name | '@' name | '?' name ['=' expression]
void ExpressionParser::scatter_target(Expr& parent) {
  Expr& target = parent.operands.emplace_back();
  if (tokens_.accept(TokenKind::Question)) {
    target.kind = ExprKind::Optional;
  } else {
    target.kind = tokens_.accept(TokenKind::At) ? ExprKind::Rest : ExprKind::Variable;
  }
  const std::string_view name = tokens_.expect(TokenKind::Name, "a variable to assign to");
  if (target.kind == ExprKind::Optional && tokens_.accept(TokenKind::Assign)) {
    operand(target);
  }
  target.variable = variables_.intern(name);
  account_for_last_operand(parent);
}

// arguments: [item {',' item}] ')'
void ExpressionParser::arguments(Expr& call) {
  Expr& list = call.operands.emplace_back();
  list.kind = ExprKind::List;
  if (!tokens_.accept(TokenKind::CloseParenthesis)) {
    do {
      item(list);
    } while (tokens_.accept(TokenKind::Comma));
    tokens_.expect(TokenKind::CloseParenthesis, "`,' or `)'");
  }
  account_for_last_operand(call);
}

// item: ['@'] expression
void ExpressionParser::item(Expr& list) {
  if (!tokens_.accept(TokenKind::At)) {
    operand(list);
    return;
  }
  Expr& splice = list.operands.emplace_back();
  splice.kind = ExprKind::Splice;
  operand(splice);
  account_for_last_operand(list);
}

// Parses an expression as the next operand of `parent`. Depth is limited in two ways. `operands_`
// limits the parser's recursion on the way down. The nodes' heights limit the tree on the way back
// up, since a chain such as `a + b + c` deepens the tree without deepening the recursion.
void ExpressionParser::operand(Expr& parent, Precedence loosest) {
  if (blocks_ + ++operands_ > kMaxTreeDepth) {
    tokens_.fail_too_deep();
  }
  expression(parent.operands.emplace_back(), loosest);
  --operands_;
  account_for_last_operand(parent);
}

// Raises the height of `parent` to cover its newest operand, and fails if the tree is too deep.
void ExpressionParser::account_for_last_operand(Expr& parent) {
  const int height = std::max<int>(parent.height, parent.operands.back().height + 1);
  if (blocks_ + height > kMaxTreeDepth) {
    tokens_.fail_too_deep();
  }
  parent.height = static_cast<std::uint16_t>(height);
}

void ExpressionParser::resolve_builtin(Expr& call, std::string_view name) {
  call.value = Text().fold(name);
  if (!options_.is_builtin || options_.is_builtin(call.value.view())) {
    return;
  }
  std::string message = "Unknown built-in function: " + std::string(name);
  if (!options_.lenient) {
    lexer_.error(std::move(message), "a verb is called as object:name(...)");
    return;
  }
  lexer_.warning(std::move(message), "calling it raises E_INVARG");
  call.value = "call_function";
  Expr& list = call.operands[0];
  list.operands.insert(list.operands.begin(), Expr{.value = name});
  list.height = std::max<std::uint16_t>(list.height, 2);
  account_for_last_operand(call);
}

void ExpressionParser::require_brackets(char symbol) {
  if (brackets_ == 0) {
    lexer_.error(std::string("Illegal context for `") + symbol + "' expression.",
                 "it stands for a position only inside an index or a range");
  }
}

// Checks the left side of an assignment. A list there becomes the targets of a scatter.
void ExpressionParser::check_target(Expr& target) {
  if (target.kind == ExprKind::List) {
    if (target.operands.empty()) {
      lexer_.error("Empty list in scattering assignment.");
    }
    convert_to_scatter(target, target.operands.size());
  }
  if (target.kind == ExprKind::Scatter) {
    check_scatter(target);
  } else if (!is_assignable(target)) {
    lexer_.error("Illegal expression on left side of assignment.",
                 "only a variable, a property or a part of one can be assigned; `==' compares");
  }
}

// Turns `list` into a Scatter, and its first `count` items into targets. If any of those items
// cannot be a target, it reports an error and removes all `count` of them.
void ExpressionParser::convert_to_scatter(Expr& list, std::size_t count) {
  list.kind = ExprKind::Scatter;
  const auto end = list.operands.begin() + static_cast<std::ptrdiff_t>(count);
  for (auto target = list.operands.begin(); target != end; ++target) {
    if (target->kind == ExprKind::Splice && target->operands[0].kind == ExprKind::Variable) {
      *target = Expr{.kind = ExprKind::Rest, .variable = target->operands[0].variable};
    } else if (target->kind != ExprKind::Variable) {
      lexer_.error("Scattering assignment targets must be simple variables.");
      list.operands.erase(list.operands.begin(), end);
      return;
    }
  }
}

void ExpressionParser::check_scatter(const Expr& targets) {
  bool has_rest = false;
  for (const Expr& target : targets.operands) {
    if (target.kind == ExprKind::Rest && std::exchange(has_rest, true)) {
      lexer_.error("More than one `@' target in scattering assignment.");
    }
  }
  if (targets.operands.size() > kMaxScatterTargets) {
    lexer_.error("Too many targets in scattering assignment.",
                 "the most is " + std::to_string(kMaxScatterTargets));
  }
}

}  // namespace mood
