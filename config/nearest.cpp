#include "config/nearest.h"

#include <algorithm>
#include <cctype>
#include <numeric>
#include <vector>

namespace mood {

std::size_t edit_distance(std::string_view left, std::string_view right) {
  // The usual table for edit distance, of which only three rows are kept. `before` is two rows
  // back, and is needed for a swap of neighbouring characters.
  std::vector<std::size_t> before(right.size() + 1);
  std::vector<std::size_t> previous(right.size() + 1);
  std::vector<std::size_t> current(right.size() + 1);
  std::iota(current.begin(), current.end(), 0);
  for (std::size_t row = 1; row <= left.size(); ++row) {
    before.swap(previous);
    previous.swap(current);
    current[0] = row;
    for (std::size_t column = 1; column <= right.size(); ++column) {
      const std::size_t change = left[row - 1] == right[column - 1] ? 0 : 1;
      current[column] =
          std::min({previous[column] + 1, current[column - 1] + 1, previous[column - 1] + change});
      if (row > 1 && column > 1 && left[row - 1] == right[column - 2] &&
          left[row - 2] == right[column - 1]) {
        current[column] = std::min(current[column], before[column - 2] + 1);
      }
    }
  }
  return current.back();
}

std::string in_lower_case(std::string name) {
  std::ranges::transform(name, name.begin(), [](unsigned char byte) { return std::tolower(byte); });
  return name;
}

std::string_view nearest_name(std::string_view typed, std::span<const std::string_view> names) {
  const std::string folded = in_lower_case(std::string(typed));
  return *std::ranges::min_element(
      names, {}, [&folded](std::string_view name) { return edit_distance(folded, name); });
}

}  // namespace mood
