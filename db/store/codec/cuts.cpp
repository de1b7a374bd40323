#include "db/store/codec/cuts.h"

#include <algorithm>
#include <array>

namespace mood {

namespace {

// This is the "gear" hash. Each byte adds its own random number, and is shifted out 32 bytes later.
// The numbers come from SplitMix64.
constexpr std::array<std::uint32_t, 256> kGears = [] {
  std::array<std::uint32_t, 256> gears{};
  std::uint64_t state = 0;
  for (std::uint32_t& gear : gears) {
    std::uint64_t bits = state += 0x9E37'79B9'7F4A'7C15;
    bits = (bits ^ (bits >> 30U)) * 0xBF58'476D'1CE4'E5B9;
    bits = (bits ^ (bits >> 27U)) * 0x94D0'49BB'1331'11EB;
    gear = static_cast<std::uint32_t>(bits >> 32U);
  }
  return gears;
}();

// One hash in kSmallestLeafBytes is below this, so a leaf has about twice that many bytes.
constexpr std::uint32_t kRareHash = UINT32_MAX / kSmallestLeafBytes;

}  // namespace

std::optional<std::size_t> CutFinder::find(std::string_view leaf) {
  const std::size_t end = std::min(leaf.size(), kLargestLeafBytes);
  std::uint32_t hash = hash_;
  std::size_t place = scanned_;
  while (place < end) {
    hash = (hash << 1U) + kGears[static_cast<unsigned char>(leaf[place++])];
    if (hash < kRareHash) {
      return place;
    }
  }
  hash_ = hash;
  scanned_ = static_cast<std::uint32_t>(place);
  return end == kLargestLeafBytes ? std::optional(end) : std::nullopt;
}

}  // namespace mood
