// The commands of pcre_replace(), such as `s/(\w+) (\w+)/$2 $1/gi`.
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

// Nothing unless the command has exactly three delimiters.
std::optional<Substitution> parse_substitution(std::string_view command, StringMode mode);

// Some text, and then what to copy from the subject.
struct ReplacementPart {
  enum class Copy : std::uint8_t { Nothing, Group, Before, After };

  std::string text;
  Copy copy = Copy::Nothing;
  std::size_t group = 0;
};

// Nothing if the replacement names a group past `group_count`, or has too many references.
std::optional<std::vector<ReplacementPart>> parse_replacement(const Substitution& substitution,
                                                              std::size_t group_count);

}  // namespace mood
