// Reads a dump one line at a time, and counts the lines so that an error can name its place.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "db/diagnostics/log.h"
#include "db/value/value.h"

namespace mood::textdump {

// Takes an integer from the front of `text`, with any blanks or plus sign before it.
std::optional<Int> take_integer(std::string_view& text);

// Every function that reads throws FileError if the next line is missing or is not what it expects.
class LineReader {
 public:
  // Every line of `text` must end with a newline, and both strings must outlive the reader.
  LineReader(std::string_view text, std::string_view name, Log& log)
      : rest_(text), name_(name), log_(log) {}

  std::string_view line();
  Int integer() { return integer_in(line()); }
  Int integer_in(std::string_view text);
  Int integer_between(Int lowest, Int highest, std::string_view what);
  ObjId object() { return ObjId{integer()}; }
  double real();
  // Reads a line of at least `required` integers, and at most as many as `into` holds. Returns how
  // many it had.
  std::size_t integers(std::span<Int> into, std::size_t required);
  // Reads how many items follow. A number greater than the rest of the file could hold is refused,
  // and a negative one is taken as 0.
  std::size_t count() { return checked_count(integer()); }
  // Like count(), for a line such as "3 queued tasks", where `things` is "queued tasks".
  std::size_t count_of(std::string_view things);
  // Reads MOO code: the lines up to one that is only a full stop, which is consumed but not
  // returned.
  std::string_view program();
  // Call it where ToastStunt passes over empty lines. count_of() does so itself.
  void skip_empty_lines();

  std::string_view peek() const { return rest_.substr(0, rest_.find('\n')); }
  bool at_end() const { return rest_.find_first_not_of(" \t\r\n") == std::string_view::npos; }
  // The number of the line last read, from 1.
  std::size_t line_number() const { return line_number_; }
  std::string_view name() const { return name_; }

  // Names what is being read, such as "#7", for the warnings that follow. It may be empty.
  void set_subject(std::string subject) { subject_ = std::move(subject); }
  // Logs an oddity in the line last read, and what was done about it.
  void warn(std::string_view what) const;
  // Like warn(), for an oddity that may have put the reading out of step with the lines. If the
  // reading fails later, the error points back to this line too.
  void doubt(std::string_view what);

  [[noreturn]] void fail(std::string_view cause) const;
  [[noreturn]] void fail_expecting(std::string_view what, std::string_view found) const;

 private:
  std::size_t checked_count(Int count);
  bool is_line_end(std::string_view rest);

  std::string_view rest_;
  std::string_view name_;
  Log& log_;
  std::size_t line_number_ = 0;
  std::string subject_;
  std::size_t doubted_line_ = 0;  // The first, or 0.
  bool has_warned_of_blanks_ = false;
};

}  // namespace mood::textdump
