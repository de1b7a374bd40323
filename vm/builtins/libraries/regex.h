// PCRE2 patterns, compiled once and cached. regex_search.h searches with them.
#pragma once

#include <cstdint>
#include <list>
#include <memory>
#include <optional>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "db/value/text.h"

namespace mood {

template <typename Unit>
class RegexProgram;

struct RegexOptions {
  bool operator==(const RegexOptions&) const = default;

  StringMode mode = StringMode::Bytes;
  bool ignore_case = false;
  bool multiline = false;
  bool dot_matches_all = false;
  bool extended = false;
  bool ungreedy = false;
};

// One of PCRE2's error numbers and, for a pattern that does not compile, the offset of the error.
struct RegexError {
  std::string message() const;
  std::string numbered_message() const;  // The message, with the error's number.
  std::string compile_message() const;   // The message, with the offset.

  int code = 0;
  std::size_t offset = 0;
};

// One compiled pattern, with the results of its last search. Check is_valid() before searching or
// asking about capture groups.
class Regex {
 public:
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

  // What a capture group captured in the last match, or nothing if it took no part in the match.
  std::optional<Span> group(std::size_t index) const;

 private:
  friend class RegexSearch;

  std::uint32_t flags() const;  // The options, as PCRE2 takes them.
  // About the most that one of PCRE2's steps can do, in bytes of pattern and subject that it reads.
  std::size_t work_per_step(std::size_t subject_bytes) const {
    return compiled_bytes_ + (scans_per_step_ * subject_bytes);
  }

  std::string pattern_;
  RegexOptions options_;
  RegexError error_;
  std::unique_ptr<RegexProgram<char>> plain_;
  std::unique_ptr<RegexProgram<char>> watched_;  // Compiled when first needed.
  std::size_t compiled_bytes_ = 0;
  std::size_t scans_per_step_ = 0;  // How often one step can read the whole subject.
  bool is_anchored_ = false;        // A match can start only where the search does.
  bool starts_lines_ = false;       // It can start only there or after a line end, as with `.*a`.
  bool takes_stretches_ = false;
  // The start and end of each capture group, up to the highest that the last match set.
  std::vector<std::size_t> offsets_;
};

// Some of the patterns that were used lately. One thread at a time may use a cache.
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
  std::minstd_rand victims_;
};

}  // namespace mood
