// A MOO pattern, compiled to a small program for a backtracking matcher.
//
// Patterns are the regular expressions of match() and rmatch(). They use `%` where most dialects
// use a backslash: `%|` separates alternatives, and `%(` and `%)` enclose a *capture group*, whose
// matched text is recorded. The *subject* is the string being searched. pattern.cpp compiles a
// pattern by recursive descent, and matcher.cpp runs the program. For example, `ab*%|c` becomes:
//
//   Choose +4,  Character a,  Run [b],  Jump +2,  Character c,  Accept
//
// The matcher tries the program at each position of the subject, from the left or, for rmatch(),
// from the right. Wherever there is more than one way to go on, it takes the first alternative or
// the longest repetition, and pushes a *choice* on a stack to record the other ways. When an
// instruction fails, the matcher *backtracks*: it resumes from the newest choice. Reaching Accept
// is a match, and failing with no choice left moves the search to the next position. This can take
// exponential time, so the search gives up if the stack grows too large or the task's time ends.
//
// Two optimisations rest on *beginnings*: the set of characters that can be consumed first from
// some instruction on. The search skips a position whose character is not among the whole pattern's
// beginnings. And a repetition that shares no character with the beginnings of what follows it
// gains nothing by giving characters back, so it becomes a WholeRun, which pushes no choice.
#pragma once

#include <bitset>
#include <cstdint>
#include <map>
#include <optional>
#include <string_view>
#include <vector>

#include "db/value/text.h"

namespace mood {

// The characters that `[...]`, `.`, `%w` or `%W` matches. *Small* characters, those below kSmall,
// are kept in a bitmap, and *large* ones as ranges. When case is ignored, both the pattern and the
// subject are case-folded, so the set holds folded characters.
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
  // The remaining fields describe only the large characters.
  std::map<char32_t, char32_t> ranges;  // Each range's first and last. No two overlap.
  bool has_words = false;               // Every letter and digit is included too.
  bool is_inverted = false;  // The set holds the characters that the two fields above do not.
};

bool is_word_character(char32_t character, StringMode mode);

// The characters that can come first in a match from some instruction on.
struct Beginnings {
  CharacterSet::Small small;
  bool has_large = false;     // Some large character may come first.
  bool may_end_line = false;  // A `$` may come first, so the subject's end may match.
  // Nothing can be ruled out: the match may be empty anywhere, a back reference may come first, or
  // finding out would take too long.
  bool is_unknown = false;
};

struct Pattern {
  static constexpr std::size_t kGroups = 9;        // Capture groups after the ninth record nothing.
  static constexpr std::size_t kMaxSize = 65'536;  // Of the source, in bytes.

  // The distance of a jump is counted from the instruction that makes it. The operand of Set, Run
  // and WholeRun is an index into `sets`. The instructions from LineStart to InnerWordEdge test the
  // position, and consume nothing.
  enum class Op : std::uint8_t {
    Character,      // Consumes the character `operand`.
    Set,            // Consumes one character of the set.
    Run,            // Consumes all it can of the set. Backtracking gives them back one by one.
    WholeRun,       // Like Run, but gives nothing back, because doing so could not help.
    Choose,         // Goes on to the next instruction. Backtracking jumps by `operand` instead.
    Jump,           // Jumps by `operand`.
    OpenGroup,      // Starts capture group number `operand`, counting from 1.
    CloseGroup,     // Ends capture group number `operand`, and records what it captured.
    SameAsGroup,    // %1 to %9: consumes a copy of what capture group `operand` captured.
    LineStart,      // ^
    LineEnd,        // $
    WordStart,      // %<
    WordEnd,        // %>
    WordEdge,       // %b: the start or end of a word, or of the subject.
    InnerWordEdge,  // %B: the start or end of a word, except at either end of the subject.
    Accept,         // The pattern has matched.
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

// Gives nothing if the pattern is malformed, too long or too deeply nested.
std::optional<Pattern> compile_pattern(std::string_view source, Text text, Case rule);

}  // namespace mood
