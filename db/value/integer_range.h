// The integers of a world, which has either 32 or 64 bits for them.
#pragma once

#include <cstdint>
#include <limits>

#include "db/value/value.h"

namespace mood {

class IntegerRange {
 public:
  constexpr IntegerRange() = default;  // Of 64 bits.
  explicit constexpr IntegerRange(int bits)
      : spare_bits_(std::numeric_limits<std::uint64_t>::digits - bits) {}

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
