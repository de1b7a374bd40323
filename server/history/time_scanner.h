// Takes the numbers, words and marks of a typed time from its front.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>

namespace mood {

// Each function passes over spaces first, and takes nothing unless it succeeds. The text must be in
// lower case.
class TimeScanner {
 public:
  explicit TimeScanner(std::string_view text) : rest_(text) {}

  bool is_at_end();
  bool take(char mark);
  // A whole run of letters: any, or one of these.
  std::string_view word();
  bool take_word(std::initializer_list<std::string_view> words);
  // A whole run of digits, if it has from `least` to `most` of them.
  std::optional<std::int64_t> number(std::size_t least, std::size_t most);
  // A decimal point and its digits, as thousandths. It is 0 if there is none.
  std::int64_t thousandths();

 private:
  void skip_spaces();
  std::string_view run_of(std::string_view characters);

  std::string_view rest_;
};

}  // namespace mood
