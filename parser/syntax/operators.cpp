#include "parser/syntax/operators.h"

#include <array>
#include <cstddef>

namespace mood {
namespace {

constexpr auto kOperators = std::to_array<BinaryOperator>({
    {TokenKind::And, ExprKind::And, Precedence::Logical, "&&"},
    {TokenKind::Or, ExprKind::Or, Precedence::Logical, "||"},
    {TokenKind::Equal, ExprKind::Equal, Precedence::Comparison, "=="},
    {TokenKind::NotEqual, ExprKind::NotEqual, Precedence::Comparison, "!="},
    {TokenKind::Less, ExprKind::Less, Precedence::Comparison, "<"},
    {TokenKind::LessEqual, ExprKind::LessEqual, Precedence::Comparison, "<="},
    {TokenKind::Greater, ExprKind::Greater, Precedence::Comparison, ">"},
    {TokenKind::GreaterEqual, ExprKind::GreaterEqual, Precedence::Comparison, ">="},
    {TokenKind::In, ExprKind::In, Precedence::Comparison, "in"},
    {TokenKind::BitOr, ExprKind::BitOr, Precedence::Bitwise, "|."},
    {TokenKind::BitAnd, ExprKind::BitAnd, Precedence::Bitwise, "&."},
    {TokenKind::BitXor, ExprKind::BitXor, Precedence::Bitwise, "^."},
    {TokenKind::ShiftLeft, ExprKind::ShiftLeft, Precedence::Shift, "<<"},
    {TokenKind::ShiftRight, ExprKind::ShiftRight, Precedence::Shift, ">>"},
    {TokenKind::Plus, ExprKind::Add, Precedence::Sum, "+"},
    {TokenKind::Minus, ExprKind::Subtract, Precedence::Sum, "-"},
    {TokenKind::Star, ExprKind::Multiply, Precedence::Product, "*"},
    {TokenKind::Slash, ExprKind::Divide, Precedence::Product, "/"},
    {TokenKind::Percent, ExprKind::Modulo, Precedence::Product, "%"},
    {TokenKind::Caret, ExprKind::Power, Precedence::Power, "^"},
});

template <typename Key>
constexpr auto index_by(Key BinaryOperator::* key) {
  std::array<const BinaryOperator*, UINT8_MAX + 1> index{};
  for (const BinaryOperator& entry : kOperators) {
    index[static_cast<std::size_t>(entry.*key)] = &entry;
  }
  return index;
}

constexpr auto kByToken = index_by(&BinaryOperator::token);
constexpr auto kByKind = index_by(&BinaryOperator::kind);

}  // namespace

const BinaryOperator* binary_operator(TokenKind token) {
  return kByToken[static_cast<std::size_t>(token)];
}

const BinaryOperator* binary_operator(ExprKind kind) {
  return kByKind[static_cast<std::size_t>(kind)];
}

}  // namespace mood
