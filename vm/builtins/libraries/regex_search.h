// Searches one subject with a PCRE2 pattern, in a way that can be stopped.
//
// A search must stop when its task runs out of time, and PCRE2's own limit on steps cannot ensure
// that: it counts afresh from each starting place, and one step can scan the whole subject. So
// there are three ways to search. All find the same match, and each is used only if the one before
// it runs out of steps, or could be given too few to be useful.
//
// 1. At full speed, with few enough steps to bound the time for this subject and pattern.
// 2. The same, but over one *stretch* of starting places at a time, asking between stretches
//    whether to stop. This is for long patterns, such as lists of words, which the third way would
//    slow down most.
// 3. *Watched*: on a second copy of the pattern, compiled to call back before each of its items.
//    The callouts make that copy several times larger. If it is then too large for PCRE2's 8-bit
//    library, the search is *widened*: pattern and subject go to the 32-bit library.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string_view>

#include "vm/builtins/libraries/regex.h"

namespace mood {

class RegexSearch {
 public:
  enum class Found : std::uint8_t { Match, Nothing, Stopped, Failed };

  // All three must outlive the search. In UTF-8 mode the subject must be valid. A long search calls
  // `should_stop` now and then, and gives Stopped if it returns true.
  RegexSearch(Regex& regex, std::string_view subject, const std::function<bool()>& should_stop);
  ~RegexSearch();

  // Finds the first match at or after the byte `offset`, which in UTF-8 mode must be the start of a
  // character. The Regex then has the match's groups, or for Failed the error.
  Found from(std::size_t offset);

 private:
  struct Widened;

  std::size_t starting_places(std::size_t offset) const;

  // Each of these gives PCRE2's status.
  int by_stretches(std::size_t& offset, std::size_t steps);
  int watched(std::size_t offset);
  int widened(std::size_t offset);

  Regex& regex_;
  std::string_view subject_;
  const std::function<bool()>& should_stop_;
  std::size_t line_ends_;             // Counted only for a pattern that starts lines.
  std::unique_ptr<Widened> widened_;  // Made when first needed. It is too large to cache.
};

}  // namespace mood
