// The prepositions that a verb can take, numbered as in a textdump.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace mood {

constexpr int kPrepositionCount = 15;

// The preposition's name as verb_args() gives it, such as "none", "any" or "with/using".
std::string_view preposition_name(int preposition);

// Parses a preposition as set_verb_args() takes it: "none", "any", one phrase ("using"), a name
// with slashes ("with/using"), or a number.
std::optional<int> preposition_named(std::string_view name);

struct PrepositionMatch {
  int preposition = 0;
  std::size_t first = 0;  // The index of its first word.
  std::size_t count = 0;  // How many words it has.
};

// The earliest preposition among a command's arguments.
std::optional<PrepositionMatch> find_preposition(std::span<const std::string> words);

}  // namespace mood
