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
  // The subject may be invalid UTF-8, and then the search fails.
  bool checks_subject = false;
};

// One of PCRE2's error numbers, and for a pattern the place of the error.
struct RegexError {
  std::string message() const;
  std::string compile_message() const;  // With the place.

  int code = 0;
  std::size_t offset = 0;
};

class Regex {
 public:
  enum class Found : std::uint8_t { Match, Nothing, Stopped, Failed };
  // In bytes.
  struct Span {
    std::size_t start = 0;
    std::size_t end = 0;
  };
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
  std::size_t group_count() const;  // Without group 0, the whole match.
  std::vector<Name> names() const;

  // In UTF-8 mode `offset` is where a character starts.
  Found search(std::string_view subject, std::size_t offset,
               const std::function<bool()>& should_stop);
  // Where the last match found the group, if it took part.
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

  // The result lasts until the next call, and may not be valid.
  Regex& get(std::string_view pattern, RegexOptions options);
  const std::list<Entry>& entries() const { return entries_; }

 private:
  std::list<Entry> entries_;
  std::list<Entry> invalid_;  // The last pattern that did not compile.
};

}  // namespace mood
