// A MOO pattern, a newline and a subject: a match lies within the subject, and the matcher's
// shortcuts never change where.
#include "tests/fuzz/target.h"
#include "vm/builtins/patterns/matcher.h"

namespace mood::fuzz {
namespace {

using Verdict = PatternMatch::Verdict;

PatternMatch search(const Pattern& pattern, const Str& subject, Wanted wanted) {
  const PatternMatch match = search_pattern(pattern, subject, wanted, [] { return true; });
  if (match.verdict == Verdict::Found) {
    require(match.spans[0].is_set() && match.spans[0].start <= match.spans[0].end,
            "a match has a place");
    // As in ToastStunt, a round that failed can leave a group's start past its end.
    for (const PatternMatch::Span span : match.spans) {
      require(
          !span.is_set() || (span.start >= 0 && std::max(span.start, span.end) <=
                                                    static_cast<Int>(pattern.text.length(subject))),
          "a group lies within the subject");
    }
  }
  return match;
}

Pattern without_shortcuts(Pattern pattern) {
  pattern.beginnings.is_unknown = true;
  for (Pattern::Instruction& instruction : pattern.program) {
    if (instruction.op == Pattern::Op::WholeRun) {
      instruction.op = Pattern::Op::Run;
    }
  }
  return pattern;
}

bool is_settled(const PatternMatch& match) {
  return match.verdict == Verdict::Found || match.verdict == Verdict::NotFound;
}

}  // namespace

void check(std::string_view input) {
  const Text text(input.size() % 2 == 0 ? StringMode::Bytes : StringMode::Utf8);
  const Case rule = input.size() / 2 % 2 == 0 ? Case::Ignore : Case::Match;
  const std::string_view source = input.substr(0, input.find('\n'));
  const Value subject = text.admit(input.substr(std::min(source.size() + 1, input.size())));
  const std::optional<Pattern> pattern = compile_pattern(text.admit(source).view(), text, rule);
  if (!pattern) {
    return;
  }
  const PatternMatch first = search(*pattern, subject.as_str(), Wanted::First);
  if (!is_settled(first)) {
    return;
  }
  const PatternMatch plain = search(without_shortcuts(*pattern), subject.as_str(), Wanted::First);
  // A back reference can see what a group took on a path that failed, which shortcuts do change.
  const bool refers_back =
      std::ranges::count(pattern->program, Pattern::Op::SameAsGroup, &Pattern::Instruction::op) > 0;
  if (is_settled(plain) && !refers_back) {
    require(first.verdict == plain.verdict, "shortcuts lose no match");
    require(first.verdict == Verdict::NotFound || (first.spans[0].start == plain.spans[0].start &&
                                                   first.spans[0].end == plain.spans[0].end),
            "shortcuts move no match");
  }
  const PatternMatch last = search(*pattern, subject.as_str(), Wanted::Last);
  if (last.verdict == Verdict::Found) {
    require(first.verdict == Verdict::Found && first.spans[0].start <= last.spans[0].start,
            "the last match is not before the first");
  }
}

}  // namespace mood::fuzz
