// A length of classic bytecode, before the widths of its operands are known.
#pragma once

#include <cstdint>

namespace mood::classic {

// How many bytes each sort of operand takes: 1, 2 or 4. A classic compiler chooses them for a
// vector only after it has compiled the whole vector.
struct OperandWidths {
  std::uint32_t literal = 1;
  std::uint32_t variable = 1;
  std::uint32_t fork = 1;
  std::uint32_t label = 1;
};

// A number of bytes whose size is certain, and a count of each sort of operand.
struct Extent {
  Extent& operator+=(const Extent& more) {
    bytes += more.bytes;
    literals += more.literals;
    variables += more.variables;
    forks += more.forks;
    labels += more.labels;
    return *this;
  }

  std::uint32_t size(const OperandWidths& widths) const {
    return bytes + (literals * widths.literal) + (variables * widths.variable) +
           (forks * widths.fork) + (labels * widths.label);
  }

  std::uint32_t bytes = 0;
  std::uint32_t literals = 0;
  std::uint32_t variables = 0;
  std::uint32_t forks = 0;
  std::uint32_t labels = 0;
};

}  // namespace mood::classic
