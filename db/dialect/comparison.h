// The rows of differences.h as text, for telling an operator how two dialects differ.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "db/dialect/dialect.h"

namespace mood {

struct Difference {
  std::string_view subject;
  std::string before;
  std::string after;
  std::vector<std::string_view> signs;
};

// The rows whose value changes, in the table's order.
std::vector<Difference> differences_between(const Dialect& before, const Dialect& after);

}  // namespace mood
