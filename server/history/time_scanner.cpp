#include "server/history/time_scanner.h"

#include <algorithm>
#include <charconv>

namespace mood {

namespace {

constexpr std::string_view kTimeDigits = "0123456789";
constexpr std::string_view kTimeLetters = "abcdefghijklmnopqrstuvwxyz";

}  // namespace

void TimeScanner::skip_spaces() {
  rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
}

std::string_view TimeScanner::run_of(std::string_view characters) {
  skip_spaces();
  return rest_.substr(0, rest_.find_first_not_of(characters));
}

bool TimeScanner::is_at_end() {
  skip_spaces();
  return rest_.empty();
}

bool TimeScanner::take(char mark) {
  if (is_at_end() || rest_.front() != mark) {
    return false;
  }
  rest_.remove_prefix(1);
  return true;
}

std::string_view TimeScanner::word() {
  const std::string_view letters = run_of(kTimeLetters);
  rest_.remove_prefix(letters.size());
  return letters;
}

bool TimeScanner::take_word(std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, run_of(kTimeLetters)) != words.end() && !word().empty();
}

std::optional<std::int64_t> TimeScanner::number(std::size_t least, std::size_t most) {
  const std::string_view digits = run_of(kTimeDigits);
  std::int64_t value = 0;
  if (digits.size() < least || digits.size() > most ||
      std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc()) {
    return std::nullopt;
  }
  rest_.remove_prefix(digits.size());
  return value;
}

std::int64_t TimeScanner::thousandths() {
  if (rest_.size() < 2 || rest_[0] != '.' || kTimeDigits.find(rest_[1]) == std::string_view::npos) {
    return 0;
  }
  rest_.remove_prefix(1);
  const std::string_view digits = run_of(kTimeDigits);
  rest_.remove_prefix(digits.size());
  std::int64_t value = 0;
  for (std::size_t place = 0; place < 3; ++place) {
    value = (value * 10) + (place < digits.size() ? digits[place] - '0' : 0);
  }
  return value;
}

}  // namespace mood
