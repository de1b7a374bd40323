// The greatest integer that a dialect has.
#pragma once

#include <cstdint>
#include <limits>

#include "db/dialect/differences.h"

namespace mood {

constexpr std::int64_t greatest_integer_of(const Dialect& dialect) {
  constexpr int kWidest = std::numeric_limits<std::uint64_t>::digits;
  return std::numeric_limits<std::int64_t>::max() >> (kWidest - dialect.integer_bits);
}

}  // namespace mood
