// Compares two texts line by line, with a bound on the work.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace mood::listing {

struct LineDiff {
  // A unified diff with three lines of context, and with no lines that name files.
  std::vector<std::string> lines;
  std::size_t added = 0;
  std::size_t removed = 0;
  std::size_t steps = 0;  // The work that the search took.
};

// The diff is always right. It is also a shortest one, unless about 2,000 lines differ or more. All
// from the first difference to the last may then be shown as replaced.
LineDiff diff_of(std::span<const std::string_view> before, std::span<const std::string_view> after);

// The lines of a verb's source, without their line breaks.
std::vector<std::string_view> lines_of(std::string_view source);

}  // namespace mood::listing
