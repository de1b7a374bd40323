#include "vm/builtins/patterns/pattern.h"

#include <algorithm>
#include <iterator>

#include "db/value/characters.h"

namespace mood {
namespace {

using Op = Pattern::Op;
using Instruction = Pattern::Instruction;

constexpr std::size_t kMaxNesting = 99;
constexpr char32_t kNewline = '\n';

// Parses a pattern by recursive descent, and emits its program as it goes. Each function that
// parses has its grammar rule above it, and returns false if the pattern is malformed.
class PatternParser {
 public:
  PatternParser(std::string_view source, Pattern& pattern)
      : rest_(source), pattern_(pattern), program_(pattern.program) {}

  bool parse() {
    if (!alternatives(0) || !rest_.empty()) {
      return false;
    }
    emit(Op::Accept);
    return true;
  }

 private:
  // alternatives: sequence ("%|" sequence)*
  bool alternatives(std::size_t depth) {
    std::vector<std::size_t> exits;
    while (true) {
      const std::size_t start = program_.size();
      if (!sequence(depth)) {
        return false;
      }
      if (!accept("%|")) {
        break;
      }
      emit(Op::Jump);
      insert_choice(start);
      exits.push_back(program_.size() - 1);
    }
    for (const std::size_t exit : exits) {
      program_[exit].operand = distance_to_end(exit);
    }
    return true;
  }

  // sequence: ["^"] (atom repeat*)* ["$"]
  bool sequence(std::size_t depth) {
    if (accept("^")) {
      emit(Op::LineStart);
      take_repeats();
    }
    while (!at_sequence_end()) {
      if (accept("$")) {
        emit(Op::LineEnd);
        return at_sequence_end();
      }
      const std::size_t start = program_.size();
      if (!atom(depth)) {
        return false;
      }
      repeat(start, take_repeats());
    }
    return true;
  }

  // atom: "." | "[" set | "%" escape | character
  bool atom(std::size_t depth) {
    if (accept(".")) {
      CharacterSet any;
      any.add(kNewline, kNewline);
      any.invert();
      emit_set(std::move(any));
      return true;
    }
    if (accept("[")) {
      return set();
    }
    if (accept("%")) {
      return !rest_.empty() && escape(depth);
    }
    if (std::string_view("^*+?").find(rest_.front()) != std::string_view::npos) {
      return false;
    }
    emit(Op::Character, take_character());
    return true;
  }

  // escape: "(" group | digit | "w" | "W" | "<" | ">" | "b" | "B" | character
  bool escape(std::size_t depth) {
    if (accept("(")) {
      return group(depth + 1);
    }
    if (rest_.front() != '0' && ascii::is_digit(rest_.front())) {
      emit(Op::SameAsGroup, take_character() - '0');
    } else if (accept("w")) {
      emit_set(word_characters());
    } else if (accept("W")) {
      emit_set(word_characters());
      pattern_.sets.back().invert();
    } else if (accept("<")) {
      emit(Op::WordStart);
    } else if (accept(">")) {
      emit(Op::WordEnd);
    } else if (accept("b")) {
      emit(Op::WordEdge);
    } else if (accept("B")) {
      emit(Op::InnerWordEdge);
    } else {
      emit(Op::Character, take_character());
    }
    return true;
  }

  // group: alternatives "%)"
  bool group(std::size_t depth) {
    const std::size_t number = ++groups_;
    if (number <= Pattern::kGroups) {
      emit(Op::OpenGroup, number);
    }
    if (depth > kMaxNesting || !alternatives(depth) || !accept("%)")) {
      return false;
    }
    if (number <= Pattern::kGroups) {
      emit(Op::CloseGroup, number);
    }
    return true;
  }

  // set: ["^"] (character ["-" character])+ "]"
  bool set() {
    CharacterSet members;
    const bool is_inverted = accept("^");
    do {
      if (rest_.empty()) {
        return false;
      }
      const char32_t first = take_character();
      members.add(first, first);
      if (rest_.size() > 1 && !rest_.starts_with("-]") && accept("-")) {
        members.add(first, take_character());
      }
    } while (!accept("]"));
    if (is_inverted) {
      members.invert();
    }
    emit_set(std::move(members));
    return true;
  }

  // Consumes any `*`, `+` and `?` operators, and gives the one that they amount to, or NUL if there
  // are none. Several of the same operator amount to that operator, and a mixture to `*`.
  char take_repeats() {
    char kind = '\0';
    for (; !rest_.empty() && std::string_view("*+?").find(rest_.front()) != std::string_view::npos;
         rest_.remove_prefix(1)) {
      kind = kind == '\0' || kind == rest_.front() ? rest_.front() : '*';
    }
    return kind;
  }

  // Applies the repeat operator `kind`, if there is one, to the instructions from `start` on.
  void repeat(std::size_t start, char kind) {
    if (kind == '\0' || start == program_.size()) {
      return;
    }
    const Op first = program_[start].op;
    if (kind == '?') {
      insert_choice(start);
    } else if (start + 1 == program_.size() && (first == Op::Character || first == Op::Set)) {
      repeat_character(kind);
    } else {
      // Jump back for another repetition, leaving a choice that goes on past the jump instead.
      emit(Op::Choose, 2);
      program_.push_back({Op::Jump, -distance_to_end(start)});
      if (kind == '*') {
        insert_choice(start);
      }
    }
  }

  // Applies `*` or `+` to the last instruction, which consumes one character. With `*` a Run
  // replaces that instruction, and with `+` a Run follows it.
  void repeat_character(char kind) {
    Instruction run = {Op::Run, program_.back().operand};
    if (program_.back().op == Op::Character) {
      const auto character = static_cast<char32_t>(run.operand);
      run.operand = static_cast<std::int32_t>(pattern_.sets.size());
      pattern_.sets.emplace_back().add(character, character);
    }
    if (kind == '*') {
      program_.pop_back();
    }
    program_.push_back(run);
  }

  CharacterSet word_characters() const {
    CharacterSet words;
    for (char32_t character = 0; character < CharacterSet::kSmall; ++character) {
      words.small[character] = is_word_character(character, pattern_.text.mode());
    }
    words.has_words = true;
    return words;
  }

  bool at_sequence_end() const {
    return rest_.empty() || rest_.starts_with("%|") || rest_.starts_with("%)");
  }

  bool accept(std::string_view token) {
    const bool is_next = rest_.starts_with(token);
    rest_.remove_prefix(is_next ? token.size() : 0);
    return is_next;
  }

  char32_t take_character() {
    const bool folds = pattern_.rule == Case::Ignore;
    if (pattern_.text.mode() == StringMode::Utf8) {
      return folds ? utf8::fold(utf8::take(rest_)) : utf8::take(rest_);
    }
    const char byte = rest_.front();
    rest_.remove_prefix(1);
    return static_cast<unsigned char>(folds ? ascii::lower(byte) : byte);
  }

  std::int32_t distance_to_end(std::size_t from) const {
    return static_cast<std::int32_t>(program_.size() - from);
  }

  void emit(Op op, std::size_t operand = 0) {
    program_.push_back({op, static_cast<std::int32_t>(operand)});
  }

  void emit_set(CharacterSet members) {
    emit(Op::Set, pattern_.sets.size());
    pattern_.sets.push_back(std::move(members));
  }

  // Makes the instructions from `start` on optional, by putting before them a Choose that jumps
  // past their end.
  void insert_choice(std::size_t start) {
    program_.insert(program_.begin() + static_cast<std::ptrdiff_t>(start),
                    {Op::Choose, distance_to_end(start) + 1});
  }

  std::string_view rest_;
  Pattern& pattern_;
  std::vector<Instruction>& program_;
  std::size_t groups_ = 0;
};

// Works out the Beginnings of an instruction, by following every path from it as far as the first
// instruction that must consume a character. It gives up after `max_instructions`.
class BeginningsFinder {
 public:
  BeginningsFinder(const Pattern& pattern, std::size_t max_instructions)
      : pattern_(pattern), max_instructions_(max_instructions) {}

  Beginnings from(const Instruction* start) {
    follow(start);
    return found_;
  }

 private:
  void follow(const Instruction* at) {
    while (at != nullptr && std::find(seen_.begin(), seen_.end(), at) == seen_.end()) {
      if (seen_.size() == max_instructions_ || at->op == Op::Accept || at->op == Op::SameAsGroup) {
        found_.is_unknown = true;
        return;
      }
      seen_.push_back(at);
      at = visit(at);
    }
  }

  // Notes the characters that this instruction can consume. Gives the next instruction, or null if
  // the path ends here, because this one must consume a character or is a `$`.
  const Instruction* visit(const Instruction* at) {
    const auto operand = static_cast<std::size_t>(at->operand);
    switch (at->op) {
      case Op::Character:
        if (operand < CharacterSet::kSmall) {
          found_.small.set(operand);
        } else {
          found_.has_large = true;
        }
        return nullptr;
      case Op::LineEnd:
        found_.small.set(kNewline);
        found_.may_end_line = true;
        return nullptr;
      case Op::Set:
      case Op::Run:
      case Op::WholeRun:
        found_.small |= pattern_.sets[operand].small;
        found_.has_large |= pattern_.sets[operand].may_have_large();
        return at->op == Op::Set ? nullptr : at + 1;
      case Op::Choose:
        follow(at + at->operand);
        return at + 1;
      case Op::Jump:
        return at + at->operand;
      default:
        return at + 1;
    }
  }

  const Pattern& pattern_;
  std::size_t max_instructions_;
  Beginnings found_;
  std::vector<const Instruction*> seen_;
};

// Turns each Run into a WholeRun where that is safe, and finds the whole pattern's beginnings.
void optimise(Pattern& pattern) {
  // How many instructions a BeginningsFinder may visit. A pattern may hold thousands of Runs, so
  // the limit for each of those is small.
  constexpr std::size_t kLookPastRun = 16;
  constexpr std::size_t kLookFromStart = 1024;
  // A capture group keeps what it captured on a path that failed. So if the pattern has another
  // path, the result can show whether a Run at the end of a capture group gave characters back. In
  // ToastStunt a repetition of %w or %W always gives them back, so such a Run is left as it is.
  const bool has_paths = std::ranges::count(pattern.program, Op::Choose, &Instruction::op) > 0;
  for (Instruction& instruction : pattern.program) {
    if (instruction.op == Op::Run) {
      const CharacterSet& members = pattern.sets[static_cast<std::size_t>(instruction.operand)];
      const Beginnings next = BeginningsFinder(pattern, kLookPastRun).from(&instruction + 1);
      const bool shows = has_paths && members.has_words && (&instruction)[1].op == Op::CloseGroup;
      if (!shows && !next.is_unknown && (next.small & members.small).none() &&
          !(next.has_large && members.may_have_large())) {
        instruction.op = Op::WholeRun;
      }
    }
  }
  pattern.beginnings = BeginningsFinder(pattern, kLookFromStart).from(pattern.program.data());
}

}  // namespace

bool is_word_character(char32_t character, StringMode mode) {
  if (character >= ascii::kLimit) {
    return mode == StringMode::Utf8 && utf8::is_alphanumeric(character);
  }
  const auto byte = static_cast<char>(character);
  return ascii::is_letter(byte) || ascii::is_digit(byte);
}

bool CharacterSet::contains_large(char32_t character) const {
  const auto after = ranges.upper_bound(character);
  const bool is_listed = after != ranges.begin() && character <= std::prev(after)->second;
  return (is_listed || (has_words && utf8::is_alphanumeric(character))) != is_inverted;
}

void CharacterSet::add(char32_t first, char32_t last) {
  for (; first <= last && first < kSmall; ++first) {
    small.set(first);
  }
  if (first > last) {
    return;
  }
  // Merge the new range with every range that it overlaps.
  auto after = ranges.upper_bound(last);
  while (after != ranges.begin() && std::prev(after)->second >= first) {
    --after;
    first = std::min(first, after->first);
    last = std::max(last, after->second);
    after = ranges.erase(after);
  }
  ranges.emplace(first, last);
}

void CharacterSet::invert() {
  small.flip();
  is_inverted = !is_inverted;
}

std::optional<Pattern> compile_pattern(std::string_view source, Text text, Case rule) {
  Pattern pattern{.text = text, .rule = rule};
  if (source.size() > Pattern::kMaxSize || !PatternParser(source, pattern).parse()) {
    return std::nullopt;
  }
  optimise(pattern);
  return pattern;
}

}  // namespace mood
