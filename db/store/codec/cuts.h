// Chooses where one leaf of a large value ends and the next begins.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

namespace mood {

constexpr std::size_t kSmallestLeafBytes = 4096;
constexpr std::size_t kLargestLeafBytes = 4 * kSmallestLeafBytes;

// A cut comes where a rolling hash of the last few bytes has a rare form. So the cuts depend on the
// contents and not on their offsets: if a value is built afresh with something added at its start,
// its later leaves are as they were, and are not written again. Use one finder for each leaf.
class CutFinder {
 public:
  // Given the leaf's bytes so far, says after how many it may end, if anywhere yet. Each call must
  // be given the same bytes as the last, and perhaps more.
  std::optional<std::size_t> find(std::string_view leaf);

 private:
  std::uint32_t scanned_ = kSmallestLeafBytes;
  std::uint32_t hash_ = 0;
};

}  // namespace mood
