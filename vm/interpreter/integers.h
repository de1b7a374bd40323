// MOO's integer arithmetic, which wraps round: at 64 bits, or at 32 in the older dialects.
#pragma once

#include <cstdint>

#include "db/dialect/integer_range.h"
#include "db/value/value.h"

namespace mood::interpreter {

constexpr Int wrapping_add(Int left, Int right) {
  return static_cast<Int>(static_cast<std::uint64_t>(left) + static_cast<std::uint64_t>(right));
}

constexpr Int wrapping_subtract(Int left, Int right) {
  return static_cast<Int>(static_cast<std::uint64_t>(left) - static_cast<std::uint64_t>(right));
}

constexpr Int wrapping_multiply(Int left, Int right) {
  return static_cast<Int>(static_cast<std::uint64_t>(left) * static_cast<std::uint64_t>(right));
}

constexpr Int narrow_add(Int left, Int right) {
  return static_cast<std::int32_t>(wrapping_add(left, right));
}

constexpr Int narrow_subtract(Int left, Int right) {
  return static_cast<std::int32_t>(wrapping_subtract(left, right));
}

constexpr Int narrow_multiply(Int left, Int right) {
  return static_cast<std::int32_t>(wrapping_multiply(left, right));
}

// Here and below, the caller must have checked that the divisor is not zero.
constexpr Int wrapping_divide(Int left, Int right) {
  // The least integer cannot be negated, so it is returned as it is. So is -INT64_MAX, which
  // ToastStunt treats as the least integer.
  if (right == -1) {
    return left <= -INT64_MAX ? left : -left;
  }
  return left / right;
}

// These three are for a divisor above zero. A modulo has the divisor's sign, and a remainder the
// dividend's.
constexpr Int positive_divide(Int left, Int right) {
  return left / right;
}

constexpr Int positive_modulo(Int left, Int right) {
  const Int remainder = left % right;
  return remainder < 0 ? remainder + right : remainder;
}

constexpr Int positive_remainder(Int left, Int right) {
  return left % right;
}

constexpr Int truncated_remainder(Int left, Int right) {
  return right == -1 ? 0 : left % right;
}

constexpr Int floored_modulo(Int left, Int right) {
  const Int remainder = truncated_remainder(left, right);
  return remainder != 0 && (remainder ^ right) < 0 ? remainder + right : remainder;
}

}  // namespace mood::interpreter
