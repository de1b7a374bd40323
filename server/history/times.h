// Reads dates and times as people type them, and writes them.
#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>

#include "db/store/history/history.h"

namespace mood {

// No longer text is a time.
constexpr std::size_t kLongestTime = 100;

// Its message says what is wrong with a time, and what would be right.
class TimeError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Reads a date with or without a time of day, a time of day alone, or a span before `now`. A time
// with no zone is in this process's. A time of day alone is the latest that is not after `now`.
// Throws TimeError if the text is no time, or could mean more than one.
Milliseconds parse_time(std::string_view text, Milliseconds now);

// In this process's zone, which it names: "2026-12-19 22:30:05.250 +01:00", or "... UTC". A whole
// second has no fraction. parse_time() reads both of these forms back exactly.
std::string format_time(Milliseconds time);
// For programs: "2026-12-19T21:30:05.250Z".
std::string iso_time(Milliseconds time);

}  // namespace mood
