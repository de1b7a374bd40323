// The binary operators: how each is written, and how tightly it binds.
#pragma once

#include <cstdint>
#include <string_view>

#include "parser/syntax/ast.h"
#include "parser/syntax/token.h"

namespace mood {

// Loosest first.
enum class Precedence : std::uint8_t {
  Assignment,   // Groups to the right.
  Conditional,  // Does not group.
  Logical,
  Comparison,
  Bitwise,
  Shift,
  Sum,
  Product,
  Power,  // Groups to the right.
  Prefix,
  Postfix,
  Primary,
};

constexpr Precedence tighter_than(Precedence precedence) {
  return static_cast<Precedence>(static_cast<std::uint8_t>(precedence) + 1);
}

struct BinaryOperator {
  // The loosest operand that each side takes without parentheses.
  constexpr Precedence left() const {
    return kind == ExprKind::Power ? tighter_than(precedence) : precedence;
  }
  constexpr Precedence right() const {
    return kind == ExprKind::Power ? precedence : tighter_than(precedence);
  }

  TokenKind token;
  ExprKind kind;
  Precedence precedence;
  std::string_view spelling;
};

// Null if it is not one. Assignment has rules of its own, and is not among them.
const BinaryOperator* binary_operator(TokenKind token);
const BinaryOperator* binary_operator(ExprKind kind);

}  // namespace mood
