// Searches a string with a compiled MOO pattern. pattern.h explains the algorithm.
//
// The search is not left to PCRE2, because worlds can tell the difference: here, as in LambdaMOO,
// backtracking does not undo captures, so a capture group keeps what it captured on a path that
// later failed.
#pragma once

#include <array>
#include <cstdint>
#include <functional>

#include "vm/builtins/patterns/pattern.h"

namespace mood {

struct PatternMatch {
  enum class Verdict : std::uint8_t { Found, NotFound, TooComplex, OutOfTime };

  // A part of the subject, in characters counted from 0. The character at `end` is not included.
  struct Span {
    std::int64_t start = -1;
    std::int64_t end = -1;

    bool is_set() const { return end >= 0; }
  };

  Verdict verdict = Verdict::NotFound;
  // The whole match, and then each capture group.
  std::array<Span, Pattern::kGroups + 1> spans;
};

// Whether to find the match that starts first, for match(), or last, for rmatch().
enum class Wanted : std::uint8_t { First, Last };

// A long search calls `out_of_time` now and then, and gives up if it returns true.
PatternMatch search_pattern(const Pattern& pattern, const Str& subject, Wanted wanted,
                            const std::function<bool()>& out_of_time);

}  // namespace mood
