// Wraps integers round to the width that a dialect gives them.
//
// A Value always has room for 64 bits. In a dialect of 32, literals and arithmetic wrap at that
// width. A wider integer can still come from one of mood's own builtins, or from before the world
// changed its dialect. It is stored, passed and compared like any other.
#pragma once

#include <cstdint>

#include "db/dialect/differences.h"
#include "db/value/value.h"

namespace mood {

constexpr int kNarrowIntegerBits = 32;

constexpr bool has_narrow_integers(const Dialect& dialect) {
  return dialect.integer_bits == kNarrowIntegerBits;
}

// The low 32 bits of the number, read as a signed integer.
constexpr Int low_half(Int number) {
  return static_cast<std::int32_t>(number);
}

constexpr Int wrap_to_width(Int number, const Dialect& dialect) {
  return has_narrow_integers(dialect) ? low_half(number) : number;
}

}  // namespace mood
