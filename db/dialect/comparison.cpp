#include "db/dialect/comparison.h"

#include <algorithm>

#include "db/dialect/differences.h"

namespace mood {

namespace {

std::string in_words(bool value) {
  return value ? "yes" : "no";
}

std::string in_words(int value) {
  return std::to_string(value);
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  while (!text.empty()) {
    words.push_back(text.substr(0, text.find(' ')));
    text.remove_prefix(std::min(text.size(), words.back().size() + 1));
  }
  return words;
}

}  // namespace

std::vector<Difference> differences_between(const Dialect& before, const Dialect& after) {
#define MOOD_ROW(type, member, lambdamoo, stunt, toaststunt, signs, subject) \
  {subject, in_words(before.member), in_words(after.member), words_of(signs)},
  std::vector<Difference> rows{MOOD_DIFFERENCES(MOOD_ROW)};
#undef MOOD_ROW
  std::erase_if(rows, [](const Difference& row) { return row.before == row.after; });
  return rows;
}

}  // namespace mood
