// Parses the commands of pcre_replace(), such as `s/(\w+) (\w+)/$2 $1/gi`.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "vm/builtins/libraries/regex.h"

namespace mood {

struct Substitution {
  std::string pattern;
  std::string replacement;
  RegexOptions options;
  bool is_global = false;
  bool is_literal = false;  // Nothing in the replacement is special.
};

// The command's second character is its delimiter. Gives nothing unless the delimiter occurs
// exactly three times without a backslash before it.
std::optional<Substitution> parse_substitution(std::string_view command, StringMode mode);

// One piece of a replacement: literal text, and then optionally a copy of a capture group, or of
// the part of the subject before or after the match.
struct ReplacementPart {
  enum class Copy : std::uint8_t { Nothing, Group, Before, After };

  std::string text;
  Copy copy = Copy::Nothing;
  std::size_t group = 0;
};

// Splits the replacement at references such as `$1`. Gives nothing if it refers to a capture group
// past `group_count`, or has too many references.
std::optional<std::vector<ReplacementPart>> parse_replacement(const Substitution& substitution,
                                                              std::size_t group_count);

}  // namespace mood
