// The arguments that builtins took on LambdaMOO and on Stunt, where mood declares them otherwise.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "db/dialect/dialect.h"

namespace mood {

// A Type, or one of the two wildcards that function_info() shows.
using ParameterType = std::int16_t;
constexpr ParameterType kAnyType = -1;
constexpr ParameterType kNumberType = -2;

// The arguments that a builtin accepts.
struct BuiltinSignature {
  bool allows_count(std::size_t count) const {
    return count >= required && (count <= types.size() || has_rest);
  }
  ParameterType type_at(std::size_t index) const {
    return index < types.size() ? types[index] : kAnyType;
  }

  std::span<const ParameterType> types;
  std::uint32_t required = 0;  // How many arguments must be given.
  bool has_rest = false;       // Whether any number of further arguments may follow, of any type.
};

// Gives nothing if the dialect's server lacked the builtin, or had it as mood declares it.
std::optional<BuiltinSignature> older_signature(const Dialect& dialect, std::string_view builtin);

}  // namespace mood
