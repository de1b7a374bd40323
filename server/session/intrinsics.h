// The commands that the server itself carries out.
#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <optional>
#include <string_view>

namespace mood {

enum class Intrinsic : std::uint8_t { Program, Prefix, Suffix, OutputPrefix, OutputSuffix };

constexpr std::array<std::string_view, 5> kIntrinsicNames = {".program", "PREFIX", "SUFFIX",
                                                             "OUTPUTPREFIX", "OUTPUTSUFFIX"};

// The intrinsics that a session has enabled, with one bit for each value of Intrinsic.
using Intrinsics = std::bitset<kIntrinsicNames.size()>;

// `.program` may be shortened as far as `.pr`, and may be in upper or lower case. The other names
// must match exactly.
std::optional<Intrinsic> intrinsic_named(std::string_view word);

}  // namespace mood
