#include "vm/builtins/libraries/regex_program.h"

#include <algorithm>
#include <cstdlib>
#include <new>

#include "db/value/allocation.h"

namespace mood {
namespace {

constexpr std::size_t kKibibyte = 1024;
// The most that one attempt may use for the places that it may go back to. The JIT keeps those on a
// stack, and PCRE2's interpreter on the heap.
constexpr std::size_t kMostBacktrackingBytes = 64 << 20;
// The JIT starts with 32 KiB of the machine's stack. An attempt that overruns its stack is made
// again with a larger one.
constexpr std::size_t kFirstOwnStackBytes = 256 << 10;
constexpr std::size_t kStackGrowth = 4;
constexpr std::size_t kMostBytesKept = 65'536;
// These two keep the 32-bit library, which has no useful limit of its own, from building an
// enormous program. A pattern that the 8-bit library takes stays under them even with callouts,
// unless most of its items compile to nothing.
constexpr std::size_t kLargestCompilerBlock = 32 << 20;
constexpr std::size_t kLargestProgramBytes = 2 << 20;
// A program with callouts asks whether to stop each time that it may have scanned about this many
// code units, and at least once in this many callouts.
constexpr std::size_t kUnitsBetweenChecks = 1 << 22;
constexpr std::size_t kMostCalloutsBetweenChecks = 4096;

template <auto function, typename Object>
auto owned(Object* object) {
  return std::unique_ptr<Object, FreedBy<function>>(object);
}

void* allocate_for_compiler(std::size_t bytes, void* /*data*/) {
  return bytes <= kLargestCompilerBlock ? std::malloc(bytes) : nullptr;
}

void* allocate_for_search(std::size_t bytes, void* largest) {
  if (!search_may_take(bytes)) {
    return nullptr;
  }
  auto& most = *static_cast<std::size_t*>(largest);
  most = std::max(most, bytes);
  return std::malloc(bytes);
}

void free_for_pcre2(void* memory, void* /*data*/) {
  std::free(memory);
}

// PCRE2 refuses a null pointer, which an empty view may have.
template <typename Unit>
auto units_of(std::basic_string_view<Unit> text) {
  static constexpr Unit kNoUnits[1] = {};
  return reinterpret_cast<typename Pcre2<Unit>::Units>(text.empty() ? kNoUnits : text.data());
}

// The state of an attempt with callouts, which calls `should_stop` once in `interval` of them.
struct Watch {
  const std::function<bool()>& should_stop;
  std::size_t interval;
  std::size_t calls = 0;
};

template <typename Block>
int on_callout(Block* /*block*/, void* data) {
  Watch& watch = *static_cast<Watch*>(data);
  if (++watch.calls < watch.interval) {
    return 0;
  }
  watch.calls = 0;
  return watch.should_stop() ? PCRE2_ERROR_CALLOUT : 0;
}

}  // namespace

bool search_may_take(std::size_t bytes) {
  try {
    note_block(bytes);
    return true;
  } catch (const std::bad_alloc&) {
    return false;
  }
}

template <typename Unit>
RegexProgram<Unit>::RegexProgram(Units pattern, std::uint32_t flags) : flags_(flags) {
  compile(pattern);
  if (!code_) {
    return;
  }
  context_.reset(Library::kMatchContextCreate(nullptr));
  if (!context_ || !renew_data() || ask<std::size_t>(PCRE2_INFO_SIZE) > kLargestProgramBytes) {
    compile_error_ = {.code = PCRE2_ERROR_NOMEMORY};
    code_.reset();
    return;
  }
  Library::kSetHeapLimit(context_.get(), kMostBacktrackingBytes / kKibibyte);
  // Where executable memory is forbidden this fails, and PCRE2's own interpreter runs the pattern.
  Library::kJitCompile(code_.get(), PCRE2_JIT_COMPLETE);
  // The JIT's own entry point is quicker, but never checks a subject. One must be checked if the
  // pattern has turned UTF on for itself.
  goes_straight_to_jit_ =
      ask<std::size_t>(PCRE2_INFO_JITSIZE) > 0 &&
      (ask<std::uint32_t>(PCRE2_INFO_ALLOPTIONS) & PCRE2_UTF) == (flags & PCRE2_UTF);
}

template <typename Unit>
void RegexProgram<Unit>::compile(Units pattern) {
  const auto memory = owned<Library::kGeneralContextFree>(
      Library::kGeneralContextCreate(allocate_for_compiler, free_for_pcre2, nullptr));
  const auto settings = owned<Library::kCompileContextFree>(
      memory ? Library::kCompileContextCreate(memory.get()) : nullptr);
  if (!settings) {
    compile_error_.code = PCRE2_ERROR_NOMEMORY;
    return;
  }
  code_.reset(Library::kCompile(units_of(pattern), pattern.size(), flags_, &compile_error_.code,
                                &compile_error_.offset, settings.get()));
}

// The interpreter keeps an attempt's memory in the match data, so a cached pattern must start
// afresh after an attempt that took much. It returns false if there is no memory.
template <typename Unit>
bool RegexProgram<Unit>::renew_data() {
  largest_block_ = 0;
  const auto memory = owned<Library::kGeneralContextFree>(
      Library::kGeneralContextCreate(allocate_for_search, free_for_pcre2, &largest_block_));
  auto* fresh = memory ? Library::kMatchDataCreate(code_.get(), memory.get()) : nullptr;
  if (fresh != nullptr) {
    data_.reset(fresh);
  }
  return fresh != nullptr;
}

template <typename Unit>
int RegexProgram<Unit>::match(Units subject, const RegexAttempt& attempt,
                              const std::function<bool()>& should_stop,
                              std::vector<std::size_t>& offsets) {
  Library::kSetMatchLimit(context_.get(), static_cast<std::uint32_t>(
                                              std::min(attempt.steps, RegexAttempt::kMostSteps)));
  if ((flags_ & PCRE2_USE_OFFSET_LIMIT) != 0) {
    Library::kSetOffsetLimit(context_.get(), attempt.last_start);
  }
  Watch watch{should_stop, kMostCalloutsBetweenChecks};
  if ((flags_ & PCRE2_AUTO_CALLOUT) != 0) {
    watch.interval = std::min(watch.interval, kUnitsBetweenChecks / (subject.size() + 1));
    Library::kSetCallout(context_.get(), on_callout, &watch);
  }
  int status = run(subject, attempt.first_start);
  for (std::size_t bytes = kFirstOwnStackBytes;
       status == PCRE2_ERROR_JIT_STACKLIMIT && bytes <= kMostBacktrackingBytes;
       bytes *= kStackGrowth) {
    status =
        should_stop() ? PCRE2_ERROR_CALLOUT : run_with_stack(subject, attempt.first_start, bytes);
  }
  if (status > 0) {
    const PCRE2_SIZE* found = Library::kGetOffsets(data_.get());
    offsets.assign(found, found + (2 * static_cast<std::size_t>(status)));
  }
  if (largest_block_ > kMostBytesKept) {
    renew_data();
  }
  return status;
}

template <typename Unit>
int RegexProgram<Unit>::run(Units subject, std::size_t first_start) {
  const auto entry = goes_straight_to_jit_ ? Library::kJitMatch : Library::kMatch;
  return entry(code_.get(), units_of(subject), subject.size(), first_start,
               (flags_ & PCRE2_UTF) != 0 ? PCRE2_NO_UTF_CHECK : 0, data_.get(), context_.get());
}

template <typename Unit>
int RegexProgram<Unit>::run_with_stack(Units subject, std::size_t first_start,
                                       std::size_t stack_bytes) {
  const auto stack = owned<Library::kJitStackFree>(
      search_may_take(stack_bytes) ? Library::kJitStackCreate(stack_bytes, stack_bytes, nullptr)
                                   : nullptr);
  if (!stack) {
    return PCRE2_ERROR_NOMEMORY;
  }
  Library::kJitStackAssign(context_.get(), nullptr, stack.get());
  const int status = run(subject, first_start);
  Library::kJitStackAssign(context_.get(), nullptr, nullptr);
  return status;
}

template class RegexProgram<char>;
template class RegexProgram<char32_t>;

}  // namespace mood
