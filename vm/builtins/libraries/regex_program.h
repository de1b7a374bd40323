// One compilation of a pattern by PCRE2, and the memory that matching with it takes.
//
// PCRE2 comes as one library for each width of *code unit*, the number in which it reads text and
// stores a compiled pattern. The 8-bit library does nearly all of our work, but a pattern that it
// has compiled must fit in 64 KiB. The 32-bit library has no such limit, and regex_search.h says
// when it is needed.
#pragma once

#define PCRE2_CODE_UNIT_WIDTH 0
#include <pcre2.h>

#include <cstdint>
#include <functional>
#include <memory>
#include <string_view>
#include <vector>

#include "vm/builtins/libraries/regex.h"

namespace mood {

// The types and functions of the library whose code unit is `Unit`.
template <typename Unit>
struct Pcre2;

#define MOOD_PCRE2_LIBRARY(Unit, bits)                                                    \
  template <>                                                                             \
  struct Pcre2<Unit> {                                                                    \
    using Units = PCRE2_SPTR##bits;                                                       \
    using Code = pcre2_code_##bits;                                                       \
    using MatchContext = pcre2_match_context_##bits;                                      \
    using MatchData = pcre2_match_data_##bits;                                            \
    static constexpr auto kCodeFree = pcre2_code_free_##bits;                             \
    static constexpr auto kCompile = pcre2_compile_##bits;                                \
    static constexpr auto kCompileContextCreate = pcre2_compile_context_create_##bits;    \
    static constexpr auto kCompileContextFree = pcre2_compile_context_free_##bits;        \
    static constexpr auto kGeneralContextCreate = pcre2_general_context_create_##bits;    \
    static constexpr auto kGeneralContextFree = pcre2_general_context_free_##bits;        \
    static constexpr auto kGetOffsets = pcre2_get_ovector_pointer_##bits;                 \
    static constexpr auto kJitCompile = pcre2_jit_compile_##bits;                         \
    static constexpr auto kJitMatch = pcre2_jit_match_##bits;                             \
    static constexpr auto kJitStackAssign = pcre2_jit_stack_assign_##bits;                \
    static constexpr auto kJitStackCreate = pcre2_jit_stack_create_##bits;                \
    static constexpr auto kJitStackFree = pcre2_jit_stack_free_##bits;                    \
    static constexpr auto kMatch = pcre2_match_##bits;                                    \
    static constexpr auto kMatchContextCreate = pcre2_match_context_create_##bits;        \
    static constexpr auto kMatchContextFree = pcre2_match_context_free_##bits;            \
    static constexpr auto kMatchDataCreate = pcre2_match_data_create_from_pattern_##bits; \
    static constexpr auto kMatchDataFree = pcre2_match_data_free_##bits;                  \
    static constexpr auto kPatternInfo = pcre2_pattern_info_##bits;                       \
    static constexpr auto kSetCallout = pcre2_set_callout_##bits;                         \
    static constexpr auto kSetHeapLimit = pcre2_set_heap_limit_##bits;                    \
    static constexpr auto kSetMatchLimit = pcre2_set_match_limit_##bits;                  \
    static constexpr auto kSetOffsetLimit = pcre2_set_offset_limit_##bits;                \
  }

MOOD_PCRE2_LIBRARY(char, 8);
MOOD_PCRE2_LIBRARY(char32_t, 32);

#undef MOOD_PCRE2_LIBRARY

// Frees one of PCRE2's objects with the given function.
template <auto function>
struct FreedBy {
  void operator()(auto* pointer) const { function(pointer); }
};

// The places at which a match may start, and how much work each may take.
struct RegexAttempt {
  static constexpr std::size_t kMostSteps = 10'000'000;

  std::size_t first_start = 0;
  std::size_t steps = kMostSteps;  // From each starting place. More than kMostSteps are not given.
  // Only a program that was compiled with PCRE2_USE_OFFSET_LIMIT may be given a last start.
  std::size_t last_start = PCRE2_UNSET;
};

// Whether the running task may take a block of this size. Unlike note_block() it never throws,
// since an exception must not pass through PCRE2, or through SQLite on its way from REGEXP.
bool search_may_take(std::size_t bytes);

template <typename Unit>
class RegexProgram {
 public:
  using Units = std::basic_string_view<Unit>;

  // With PCRE2_UTF among the flags, every subject must be valid. With PCRE2_AUTO_CALLOUT, a match
  // asks whether to stop as it goes.
  RegexProgram(Units pattern, std::uint32_t flags);
  RegexProgram(const RegexProgram&) = delete;
  RegexProgram& operator=(const RegexProgram&) = delete;

  bool is_valid() const { return code_ != nullptr; }
  const RegexError& compile_error() const { return compile_error_; }

  // Answers one of the PCRE2_INFO_ questions.
  template <typename Answer>
  Answer ask(std::uint32_t question) const {
    Answer answer{};
    Library::kPatternInfo(code_.get(), question, static_cast<void*>(&answer));
    return answer;
  }

  // Gives PCRE2's status, which is PCRE2_ERROR_CALLOUT if `should_stop` ended the attempt. A
  // positive status is a match, and then `offsets` gets the start and end of each capture group, up
  // to the highest that was set.
  int match(Units subject, const RegexAttempt& attempt, const std::function<bool()>& should_stop,
            std::vector<std::size_t>& offsets);

 private:
  using Library = Pcre2<Unit>;

  void compile(Units pattern);
  bool renew_data();
  int run(Units subject, std::size_t first_start);
  int run_with_stack(Units subject, std::size_t first_start, std::size_t stack_bytes);

  std::uint32_t flags_;
  bool goes_straight_to_jit_ = false;
  RegexError compile_error_;
  std::size_t largest_block_ = 0;  // The most that `data_` has allocated at once.
  std::unique_ptr<typename Library::Code, FreedBy<Library::kCodeFree>> code_;
  std::unique_ptr<typename Library::MatchData, FreedBy<Library::kMatchDataFree>> data_;
  std::unique_ptr<typename Library::MatchContext, FreedBy<Library::kMatchContextFree>> context_;
};

}  // namespace mood
