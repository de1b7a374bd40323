#include "db/store/sql/id_list.h"

#include <array>
#include <charconv>
#include <limits>

#include "db/store/sql/error.h"

namespace mood {

std::string format_id_list(std::span<const std::int64_t> ids) {
  std::string text = "[";
  for (const std::int64_t id : ids) {
    if (text.size() > 1) {
      text += ',';
    }
    std::array<char, std::numeric_limits<std::int64_t>::digits10 + 2> digits{};
    text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), id).ptr);
  }
  text += ']';
  return text;
}

std::vector<std::int64_t> parse_id_list(std::string_view text) {
  std::vector<std::int64_t> ids;
  if (text.empty() || text == "[]") {
    return ids;
  }
  const char* const last = &text.back();
  const char* next = text.data();
  bool is_sound = text.front() == '[' && *last == ']';
  while (is_sound && next != last) {
    const auto [stop, error] = std::from_chars(next + 1, last, ids.emplace_back());
    is_sound = error == std::errc() && (stop == last || *stop == ',');
    next = stop;
  }
  if (!is_sound) {
    throw DamagedData("a list of ids is not like [1,2,3]");
  }
  return ids;
}

}  // namespace mood
