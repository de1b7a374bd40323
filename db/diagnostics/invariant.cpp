#include "db/diagnostics/invariant.h"

#include <algorithm>
#include <array>
#include <atomic>
#include <cstdio>
#include <cstdlib>

// A sanitizer's runtime defines this. In other builds it is null.
extern "C" [[gnu::weak]] void __sanitizer_print_stack_trace();

namespace mood {

namespace {

constexpr std::size_t kLongestReport = 1024;

void write_to_standard_error(std::string_view line) {
  std::fwrite(line.data(), 1, line.size(), stderr);
}

// An assertion can fail anywhere, with no world or log at hand, so this has to be global.
std::atomic<void (*)(std::string_view)> invariant_reporter = write_to_standard_error;

}  // namespace

// The heap may be what is damaged, so the line is made on the stack.
void broken_invariant(const char* condition, const char* file, int line) noexcept {
  std::array<char, kLongestReport> text{};
  const int length = std::snprintf(
      text.data(), text.size(),
      "*** PANIC: Assertion failed at %.100s:%d: %.700s. This is a bug in mood, which stops before "
      "storing anything more.\n",
      file, line, condition);
  invariant_reporter.load()({text.data(), static_cast<std::size_t>(std::max(length, 0))});
  // The trace goes where the sanitizer's own reports go, so whatever looks for those finds this
  // too.
  if (&__sanitizer_print_stack_trace != nullptr) {
    __sanitizer_print_stack_trace();
  }
  std::abort();
}

void report_broken_invariants_to(void (*reporter)(std::string_view line)) {
  invariant_reporter = reporter;
}

}  // namespace mood
