#include "db/textdump/line_reader.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdlib>

#include "db/files/input_file.h"
#include "db/value/characters.h"

namespace mood::textdump {
namespace {

constexpr std::string_view kBlanks = " \t\r";

}  // namespace

std::optional<Int> take_integer(std::string_view& text) {
  const char* start = text.data();
  const char* end = start + text.size();
  while (start != end && (*start == ' ' || *start == '\t')) {
    ++start;
  }
  if (end - start > 1 && *start == '+' && ascii::is_digit(start[1])) {
    ++start;
  }
  Int number = 0;
  const auto [after, error] = std::from_chars(start, end, number);
  if (error != std::errc()) {
    return std::nullopt;
  }
  text = {after, end};
  return number;
}

std::string_view LineReader::line() {
  if (rest_.empty()) {
    fail("the dump is truncated: it ends here");
  }
  const std::string_view taken = peek();
  rest_.remove_prefix(std::min(rest_.size(), taken.size() + 1));
  ++line_number_;
  return taken;
}

// Whether nothing but blanks is left of a line of numbers, or of the full stop that ends a program.
// An editor that added them may have added them to strings too, where they cannot be told from the
// string's own.
bool LineReader::is_line_end(std::string_view rest) {
  if (rest.empty()) {
    return true;
  }
  if (rest.find_first_not_of(kBlanks) != std::string_view::npos) {
    return false;
  }
  if (!std::exchange(has_warned_of_blanks_, true)) {
    doubt(
        "blanks or a carriage return end the line. After a number or a program they are ignored, "
        "but a string that has them keeps them");
  }
  return true;
}

Int LineReader::integer_in(std::string_view text) {
  std::string_view rest = text;
  const std::optional<Int> number = take_integer(rest);
  if (!number || !is_line_end(rest)) {
    fail_expecting("a number", text);
  }
  return *number;
}

Int LineReader::integer_between(Int lowest, Int highest, std::string_view what) {
  const std::string_view text = line();
  const Int number = integer_in(text);
  if (number < lowest || number > highest) {
    fail_expecting(what, text);
  }
  return number;
}

double LineReader::real() {
  const std::string_view text = line();
  double number = 0;
  const auto [after, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc() && after == text.data() + text.size()) {
    return number;
  }
  // strtod() is slower, but also takes blanks, a plus sign, and a number too small to tell from 0.
  const std::string copy(text);
  char* end = nullptr;
  number = std::strtod(copy.c_str(), &end);
  const auto taken = static_cast<std::size_t>(end - copy.c_str());
  if (taken == 0 || !std::isfinite(number) || !is_line_end(text.substr(taken))) {
    fail_expecting("a floating-point number", text);
  }
  return number;
}

std::size_t LineReader::integers(std::span<Int> into, std::size_t required) {
  const std::string_view text = line();
  std::string_view rest = text;
  std::size_t found = 0;
  while (found < into.size()) {
    const std::optional<Int> number = take_integer(rest);
    if (!number) {
      break;
    }
    into[found++] = *number;
  }
  if (found < required || !is_line_end(rest)) {
    fail_expecting(std::to_string(into.size()) + " numbers", text);
  }
  return found;
}

std::size_t LineReader::count_of(std::string_view things) {
  const std::string_view text = line();
  std::string_view rest = text;
  const std::optional<Int> count = take_integer(rest);
  rest.remove_prefix(std::min(rest.find_first_not_of(kBlanks), rest.size()));
  if (!count || !rest.starts_with(things) || !is_line_end(rest.substr(things.size()))) {
    fail_expecting("`N " + std::string(things) + "'", text);
  }
  const std::size_t checked = checked_count(*count);
  skip_empty_lines();
  return checked;
}

void LineReader::skip_empty_lines() {
  const auto is_next_empty = [&] { return peek().find_first_not_of(kBlanks) == std::string::npos; };
  if (is_next_empty() && !at_end()) {
    line();
    doubt("an empty line is ignored");
    while (is_next_empty()) {
      line();
    }
  }
}

std::string_view LineReader::program() {
  const std::string_view start = rest_;
  while (true) {
    const std::size_t size = start.size() - rest_.size();
    if (const std::string_view text = line();
        text.starts_with('.') && is_line_end(text.substr(1))) {
      return start.substr(0, size);
    }
  }
}

std::size_t LineReader::checked_count(Int count) {
  if (count < 0) {
    doubt("the count " + std::to_string(count) + " is taken as 0");
    return 0;
  }
  if (static_cast<std::size_t>(count) > rest_.size()) {
    fail("the dump is truncated or damaged: " + std::to_string(count) +
         " items should follow, and the rest of the file is too short for them");
  }
  return static_cast<std::size_t>(count);
}

void LineReader::warn(std::string_view what) const {
  log_.warning(locate(name_, line_number_) + ": " +
               (subject_.empty() ? "" : "in " + subject_ + ", ") + std::string(what));
}

void LineReader::doubt(std::string_view what) {
  warn(what);
  if (doubted_line_ == 0) {
    doubted_line_ = line_number_;
  }
}

void LineReader::fail(std::string_view cause) const {
  std::string message(cause);
  if (doubted_line_ != 0 && doubted_line_ != line_number_) {
    message += "; the damage may begin at line " + std::to_string(doubted_line_);
  }
  throw FileError(name_, std::max<std::size_t>(line_number_, 1), message);
}

void LineReader::fail_expecting(std::string_view what, std::string_view found) const {
  std::string cause = "expected " + std::string(what) + ", found " + quote_excerpt(found);
  if (at_end()) {
    cause += "; the dump is truncated";
  } else if (found.ends_with('\r')) {
    cause += "; the file mixes LF and CRLF line endings";
  } else if (found.ends_with(' ') || found.ends_with('\t')) {
    cause += "; blanks have been added at line ends, where they would change the dump's strings";
  }
  fail(cause);
}

}  // namespace mood::textdump
