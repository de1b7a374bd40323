// The integers that a dialect has, with either 32 or 64 bits.
//
// A Value always has room for 64. In a dialect of 32, literals and arithmetic wrap at that width. A
// wider integer can still come from one of mood's own builtins, or from before the world changed
// its dialect. It is stored, passed and compared like any other.
#pragma once

#include <cstdint>
#include <limits>

#include "db/dialect/differences.h"
#include "db/value/value.h"

namespace mood {

class IntegerRange {
 public:
  constexpr IntegerRange() = default;  // Of 64 bits.
  explicit constexpr IntegerRange(const Dialect& dialect)
      : spare_bits_(std::numeric_limits<std::uint64_t>::digits - dialect.integer_bits) {}

  // Whether there are only 32 bits.
  constexpr bool is_narrow() const { return spare_bits_ != 0; }
  constexpr Int least() const { return std::numeric_limits<Int>::min() >> spare_bits_; }
  constexpr Int greatest() const { return std::numeric_limits<Int>::max() >> spare_bits_; }
  constexpr bool holds(Int integer) const { return wrap(integer) == integer; }
  // Keeps only the bits that fit, as an overflow does.
  constexpr Int wrap(Int integer) const {
    return static_cast<Int>(static_cast<std::uint64_t>(integer) << spare_bits_) >> spare_bits_;
  }

 private:
  int spare_bits_ = 0;
};

}  // namespace mood
