// Assertions: how the code states what must be true, and stops the process when it is not.
//
// This folder holds the two ways in which mood tells an operator of trouble: the log (log.h), for
// what can go wrong in normal use, and assertions, for mood's own bugs. An *invariant* is a fact
// that no input, from a player or from a file, should be able to make false. So bad input gets an
// error and never an assertion, because a failed assertion ends the server.
//
// MOOD_ASSERT runs only in builds without NDEBUG, such as the sanitizer build, and may be slow.
// MOOD_ALWAYS_ASSERT runs in a release too. It is for cheap checks on what is about to be stored:
// stopping before the commit leaves the world's file as it was after the last good one.
// Neither condition may have side effects.
#pragma once

#include <string_view>

namespace mood {

#ifdef NDEBUG
constexpr bool kAssertsEverything = false;
#else
constexpr bool kAssertsEverything = true;
#endif

// Reports the failure in one line, and aborts. No destructor runs, so nothing more is committed.
[[noreturn, gnu::cold]] void broken_invariant(const char* condition, const char* file,
                                              int line) noexcept;

// Sends that line, which ends in a newline, to `reporter` rather than to standard error. It holds
// for the whole process, and the reporter may be called on any thread.
void report_broken_invariants_to(void (*reporter)(std::string_view line));

}  // namespace mood

#define MOOD_ALWAYS_ASSERT(condition)                \
  (__builtin_expect(static_cast<bool>(condition), 1) \
       ? void()                                      \
       : ::mood::broken_invariant(#condition, __FILE_NAME__, __LINE__))

// A release compiles the condition, so that it cannot go stale, but never evaluates it.
#define MOOD_ASSERT(condition)                \
  (!::mood::kAssertsEverything || (condition) \
       ? void()                               \
       : ::mood::broken_invariant(#condition, __FILE_NAME__, __LINE__))
