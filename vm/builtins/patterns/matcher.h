// Searching a string with a compiled MOO pattern.
//
// This is not left to PCRE2 because worlds can tell the difference: here, as in LambdaMOO, a group
// keeps what it captured on a path that later failed.
#pragma once

#include <array>
#include <cstdint>
#include <functional>

#include "vm/builtins/patterns/pattern.h"

namespace mood {

struct PatternMatch {
  enum class Verdict : std::uint8_t { Found, NotFound, TooComplex, OutOfTime };

  // In characters from 0, with the end excluded.
  struct Span {
    std::int64_t start = -1;
    std::int64_t end = -1;

    bool is_set() const { return end >= 0; }
  };

  Verdict verdict = Verdict::NotFound;
  // The whole match, and then each group.
  std::array<Span, Pattern::kGroups + 1> spans;
};

// Which of the places where the pattern matches is wanted.
enum class Wanted : std::uint8_t { First, Last };

// `out_of_time` is asked now and then during a long search.
PatternMatch search_pattern(const Pattern& pattern, const Str& subject, Wanted wanted,
                            const std::function<bool()>& out_of_time);

}  // namespace mood
