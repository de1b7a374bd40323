#include "vm/builtins/patterns/matcher.h"

#include <string>
#include <vector>

#include "db/value/characters.h"

namespace mood {
namespace {

using Op = Pattern::Op;
using Instruction = Pattern::Instruction;
using Verdict = PatternMatch::Verdict;
using Position = std::int64_t;

// A search whose stack of choices grows past this ends as TooComplex. That also stops a loop that
// consumes no characters, as in %(a*%)*. The size is checked only when the clock is.
constexpr std::size_t kMaxChoices = 131'072;
constexpr Position kStepsPerClockCheck = 1 << 16;

// A subject in which every character is one byte, so that it can be read in place. If case is
// ignored, ASCII letters are read as lower case.
class NarrowSubject {
 public:
  NarrowSubject(std::string_view bytes, Case rule)
      : bytes_(bytes), case_gap_(rule == Case::Ignore ? 'a' - 'A' : 0) {}

  Position size() const { return static_cast<Position>(bytes_.size()); }
  char32_t operator[](Position at) const {
    const char32_t byte = static_cast<unsigned char>(bytes_[static_cast<std::size_t>(at)]);
    return byte >= 'A' && byte <= 'Z' ? byte + case_gap_ : byte;
  }

 private:
  std::string_view bytes_;
  char32_t case_gap_;
};

// A UTF-8 subject with multi-byte characters. It is decoded first, so that it can be indexed.
class WideSubject {
 public:
  WideSubject(std::string_view bytes, Case rule) {
    while (!bytes.empty()) {
      const char32_t character = utf8::take(bytes);
      characters_ += rule == Case::Ignore ? utf8::fold(character) : character;
    }
  }

  Position size() const { return static_cast<Position>(characters_.size()); }
  char32_t operator[](Position at) const { return characters_[static_cast<std::size_t>(at)]; }

 private:
  std::u32string characters_;
};

template <typename Subject>
class Matcher {
 public:
  Matcher(const Pattern& pattern, std::string_view subject,
          const std::function<bool()>& out_of_time)
      : pattern_(pattern), subject_(subject, pattern.rule), out_of_time_(out_of_time) {}

  PatternMatch search(Wanted wanted) {
    const Position step = wanted == Wanted::First ? 1 : -1;
    Position start = wanted == Wanted::First ? 0 : subject_.size();
    for (; start >= 0 && start <= subject_.size() && match_.verdict == Verdict::NotFound;
         start += step) {
      if (may_start_at(start, wanted)) {
        match_.verdict = attempt(start);
      }
    }
    return match_;
  }

 private:
  // Where to resume after a failure: at the instruction `next`, first from `position` and then from
  // each position before it, back to `earliest`. So one Choice serves a whole Op::Run.
  struct Choice {
    const Instruction* next;
    Position position;
    Position earliest;
  };

  // A quick test that rules out positions at which no match can start.
  bool may_start_at(Position start, Wanted wanted) const {
    if (pattern_.program.front().op == Op::LineStart && !holds(Op::LineStart, start)) {
      return false;
    }
    const Beginnings& first = pattern_.beginnings;
    if (first.is_unknown) {
      return true;
    }
    if (start < subject_.size()) {
      const char32_t character = subject_[start];
      return character < CharacterSet::kSmall ? first.small[character] : first.has_large;
    }
    // When searching from the right, the end of a subject that is not empty is also tested as if it
    // were a NUL character. Worlds expect the effect: rmatch() with " *$" finds the last of the
    // trailing spaces, rather than the empty string after it.
    return first.may_end_line && (wanted == Wanted::First || start == 0 || first.small[0]);
  }

  // Runs the program from one starting position.
  Verdict attempt(Position start) {
    if (has_captured_) {
      match_.spans.fill({});
      has_captured_ = false;
    }
    const Instruction* next = pattern_.program.data();
    Position position = start;
    while (next->op != Op::Accept) {
      if (++steps_ >= kStepsPerClockCheck) [[unlikely]] {
        steps_ = 0;
        if (choices_.size() > kMaxChoices) {
          return Verdict::TooComplex;
        }
        if (out_of_time_()) {
          return Verdict::OutOfTime;
        }
      }
      if (!execute(next, position) && !backtrack(next, position)) {
        return Verdict::NotFound;
      }
    }
    match_.spans[0] = {start, position};
    return Verdict::Found;
  }

  // Runs the instruction at `next`, and advances `next` and `position`. Returns false if it fails.
  [[gnu::always_inline]] bool execute(const Instruction*& next, Position& position) {
    const Instruction& instruction = *next++;
    const auto operand = static_cast<std::size_t>(instruction.operand);
    switch (instruction.op) {
      case Op::Character:
        return position < subject_.size() && subject_[position++] == operand;
      case Op::Set:
        return position < subject_.size() && pattern_.sets[operand].contains(subject_[position++]);
      case Op::Run:
      case Op::WholeRun: {
        const Position start = position;
        position = end_of_run(pattern_.sets[operand], start);
        if (instruction.op == Op::Run && position > start) {
          choices_.push_back({next, position - 1, start});
        }
        return true;
      }
      case Op::Choose:
        choices_.push_back({&instruction + instruction.operand, position, position});
        return true;
      case Op::Jump:
        next = &instruction + instruction.operand;
        return true;
      case Op::OpenGroup:
        opened_[operand] = position;
        return true;
      case Op::CloseGroup:
        match_.spans[operand] = {opened_[operand], position};
        has_captured_ = true;
        return true;
      case Op::SameAsGroup:
        return take_again(match_.spans[operand], position);
      default:
        return holds(instruction.op, position);
    }
  }

  bool backtrack(const Instruction*& next, Position& position) {
    if (choices_.empty()) {
      return false;
    }
    Choice& choice = choices_.back();
    next = choice.next;
    position = choice.position--;
    if (position == choice.earliest) {
      choices_.pop_back();
    }
    return true;
  }

  Position end_of_run(const CharacterSet& members, Position start) {
    Position end = start;
    while (end < subject_.size() && members.contains(subject_[end])) {
      ++end;
    }
    steps_ += end - start;
    return end;
  }

  // Matches a back reference, by consuming a second copy of the captured text.
  bool take_again(PatternMatch::Span captured, Position& position) {
    if (!captured.is_set() || captured.start > captured.end) {
      return false;
    }
    for (Position at = captured.start; at < captured.end; ++at, ++position, ++steps_) {
      if (position == subject_.size() || subject_[position] != subject_[at]) {
        return false;
      }
    }
    return true;
  }

  bool is_in_word(Position at) const {
    return at >= 0 && at < subject_.size() && is_word_character(subject_[at], pattern_.text.mode());
  }

  bool holds(Op assertion, Position at) const {
    const bool at_either_end = at == 0 || at == subject_.size();
    switch (assertion) {
      case Op::LineStart:
        return at == 0 || subject_[at - 1] == '\n';
      case Op::LineEnd:
        return at == subject_.size() || subject_[at] == '\n';
      case Op::WordStart:
        return is_in_word(at) && !is_in_word(at - 1);
      case Op::WordEnd:
        return !is_in_word(at) && is_in_word(at - 1);
      case Op::WordEdge:
        return at_either_end || is_in_word(at) != is_in_word(at - 1);
      default:
        // Manuals describe %B as the opposite of %b, but the behaviour that worlds have run on is a
        // word boundary that is not at either end of the subject.
        return !at_either_end && is_in_word(at) != is_in_word(at - 1);
    }
  }

  const Pattern& pattern_;
  Subject subject_;
  const std::function<bool()>& out_of_time_;
  PatternMatch match_;
  // The position at which each capture group was last opened.
  std::array<Position, Pattern::kGroups + 1> opened_{};
  std::vector<Choice> choices_;
  Position steps_ = 0;  // The work done since the last look at the clock.
  bool has_captured_ = false;
};

}  // namespace

PatternMatch search_pattern(const Pattern& pattern, const Str& subject, Wanted wanted,
                            const std::function<bool()>& out_of_time) {
  if (pattern.text.is_narrow(subject)) {
    return Matcher<NarrowSubject>(pattern, subject.view(), out_of_time).search(wanted);
  }
  return Matcher<WideSubject>(pattern, subject.view(), out_of_time).search(wanted);
}

}  // namespace mood
