// A MOO pattern, compiled to a small program for a backtracking matcher.
#pragma once

#include <bitset>
#include <cstdint>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "db/value/text.h"

namespace mood {

// When case is ignored, patterns and subjects are both folded, so sets hold folded characters.
struct CharacterSet {
  static constexpr char32_t kSmall = 256;
  using Small = std::bitset<kSmall>;

  bool contains(char32_t character) const {
    return character < kSmall ? small[character] : contains_large(character);
  }
  bool contains_large(char32_t character) const;
  bool may_have_large() const { return is_inverted || has_words || !ranges.empty(); }
  void add(char32_t first, char32_t last);
  void invert();

  Small small;
  // The rest describes characters from kSmall up.
  std::map<char32_t, char32_t> ranges;  // From first to last, without overlaps.
  bool has_words = false;
  bool is_inverted = false;
};

bool is_word_character(char32_t character, StringMode mode);

// The characters that can come first in a match from some instruction on.
struct Beginnings {
  CharacterSet::Small small;
  bool has_large = false;
  bool may_end_line = false;
  // The match can be empty anywhere, or finding out would take too long.
  bool is_unknown = false;
};

struct Pattern {
  static constexpr std::size_t kGroups = 9;
  static constexpr std::size_t kMaxSize = 65'536;

  // Jumps are relative to the instruction that makes them.
  enum class Op : std::uint8_t {
    Character,   // Takes the character `operand`.
    Set,         // Takes one character of the set `operand`.
    Run,         // Takes as many as it can of the set `operand`, and gives them back one by one.
    WholeRun,    // The same, where giving any back could not help.
    Choose,      // Goes on, and on failure jumps by `operand`.
    Jump,        // By `operand`.
    OpenGroup,   // `operand` counts from 1.
    CloseGroup,  // Likewise.
    SameAsGroup,
    LineStart,
    LineEnd,
    WordStart,
    WordEnd,
    WordEdge,
    InnerWordEdge,
    Accept,
  };

  struct Instruction {
    Op op;
    std::int32_t operand = 0;
  };

  std::vector<Instruction> program;
  std::vector<CharacterSet> sets;
  Beginnings beginnings;
  Text text;
  Case rule = Case::Ignore;
};

// Nothing if the pattern is malformed, too long or too deeply nested.
std::optional<Pattern> compile_pattern(std::string_view source, Text text, Case rule);

}  // namespace mood
