// PCRE2 patterns: compiled once, cached, and matched in a way that can be stopped.
#pragma once

#include <cstdint>
#include <functional>
#include <list>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "db/value/text.h"

namespace mood {

struct RegexOptions {
  bool operator==(const RegexOptions&) const = default;

  StringMode mode = StringMode::Bytes;
  bool ignore_case = false;
  bool multiline = false;
  bool dot_matches_all = false;
  bool extended = false;
  bool ungreedy = false;
  // Set this if the subject may not be valid UTF-8. PCRE2 then checks it, and a search of an
  // invalid subject ends as Found::Failed.
  bool checks_subject = false;
};

// One of PCRE2's error numbers and, for a pattern that does not compile, the offset of the error.
struct RegexError {
  std::string message() const;
  std::string compile_message() const;  // The message, with the offset.

  int code = 0;
  std::size_t offset = 0;
};

// One compiled pattern, with the results of its last search. Check is_valid() before searching or
// asking about capture groups.
class Regex {
 public:
  enum class Found : std::uint8_t { Match, Nothing, Stopped, Failed };
  // A part of the subject, as byte offsets. The byte at `end` is not included.
  struct Span {
    std::size_t start = 0;
    std::size_t end = 0;
  };
  // A named capture group, and its number.
  struct Name {
    std::string_view name;
    std::size_t group = 0;
  };

  Regex(std::string_view pattern, RegexOptions options);
  ~Regex();

  const std::string& pattern() const { return pattern_; }
  RegexOptions options() const { return options_; }
  bool is_valid() const;
  // Why the pattern is not valid, or why the last search failed.
  const RegexError& error() const { return error_; }
  std::size_t group_count() const;  // Not counting group 0, which is the whole match.
  std::vector<Name> names() const;

  // Finds the first match at or after the byte `offset`, which in UTF-8 mode must be the start of a
  // character. A long search calls `should_stop` now and then, and gives Stopped if it returns
  // true.
  Found search(std::string_view subject, std::size_t offset,
               const std::function<bool()>& should_stop);
  // What a capture group captured in the last match, or nothing if it took no part in the match.
  std::optional<Span> group(std::size_t index) const;

 private:
  struct Compiled;

  int search_watched(std::string_view subject, std::size_t offset,
                     const std::function<bool()>& should_stop);

  std::string pattern_;
  RegexOptions options_;
  RegexError error_;
  std::unique_ptr<Compiled> compiled_;
};

// The patterns used most recently. One thread at a time may use a cache.
class RegexCache {
 public:
  struct Entry {
    Entry(std::string_view pattern, RegexOptions options) : regex(pattern, options) {}

    Regex regex;
    Int hits = 0;
  };

  // Finds or compiles the pattern. The reference is good until the next call. The pattern may have
  // failed to compile, so check is_valid().
  Regex& get(std::string_view pattern, RegexOptions options);
  const std::list<Entry>& entries() const { return entries_; }

 private:
  std::list<Entry> entries_;
  std::list<Entry> invalid_;  // The last pattern that did not compile.
};

}  // namespace mood
