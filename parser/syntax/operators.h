// The binary operators: how each is written, and how tightly it binds.
#pragma once

#include <cstdint>
#include <string_view>

#include "parser/syntax/ast.h"
#include "parser/syntax/token.h"

namespace mood {

// From the loosest binding to the tightest.
enum class Precedence : std::uint8_t {
  Assignment,   // Right-associative.
  Conditional,  // Not associative: `a ? b | c ? d | e` needs parentheses.
  Logical,
  Comparison,
  Bitwise,
  Shift,
  Sum,
  Product,
  Power,  // Right-associative.
  Prefix,
  Postfix,
  Primary,
};

constexpr Precedence tighter_than(Precedence precedence) {
  return static_cast<Precedence>(static_cast<std::uint8_t>(precedence) + 1);
}

struct BinaryOperator {
  // The loosest precedence that the left or the right operand may have without needing parentheses.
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

// Null if the token or kind is not a binary operator. Assignment has rules of its own, and does not
// count as a binary operator.
const BinaryOperator* binary_operator(TokenKind token);
const BinaryOperator* binary_operator(ExprKind kind);

}  // namespace mood
