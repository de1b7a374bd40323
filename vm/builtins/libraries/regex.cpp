// A search must stop when its task runs out of time, and PCRE2's own match limit cannot ensure
// that: it counts steps afresh from each starting position, and one step can scan the whole
// subject. So a search first runs at full speed, under a match limit small enough to bound its time
// for the sizes of this subject and pattern. If it reaches that limit, or the limit would be too
// small to be useful, it runs *watched*: on a second copy of the pattern, compiled to call back as
// it goes so that it can be stopped.
#include "vm/builtins/libraries/regex.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <new>

#include "db/value/allocation.h"

namespace mood {
namespace {

constexpr std::size_t kCachedPatterns = 64;
constexpr std::size_t kMaxPatternBytes = 1 << 20;
constexpr std::uint32_t kMatchLimit = 10'000'000;
constexpr std::uint32_t kDepthLimit = 10'000;
constexpr std::uint32_t kHeapLimitKib = 65'536;
// The most work that an unwatched search may do, as starting positions × steps × subject size ×
// pattern size.
constexpr double kUnwatchedWork = 4e9;
constexpr double kLeastUsefulLimit = 16;
// A watched search asks whether to stop each time that it may have scanned about this many bytes.
constexpr std::size_t kBytesBetweenChecks = 1 << 20;
constexpr std::size_t kMostBytesKept = 65'536;
constexpr std::size_t kMaxErrorBytes = 256;

template <auto function>
struct Freed {
  void operator()(auto* pointer) const { function(pointer); }
};

using Code = std::unique_ptr<pcre2_code, Freed<pcre2_code_free>>;

// The memory of a search, in which PCRE2's interpreter keeps the places that it may go back to. An
// exception must not pass through PCRE2, so a refusal is turned into a null pointer.
void* allocate_for_search(std::size_t bytes, void* largest) {
  try {
    note_block(bytes);
  } catch (const std::bad_alloc&) {
    return nullptr;
  }
  auto& most = *static_cast<std::size_t*>(largest);
  most = std::max(most, bytes);
  return std::malloc(bytes);
}

void free_for_search(void* memory, void* /*largest*/) {
  std::free(memory);
}

PCRE2_SPTR units(std::string_view text) {
  return reinterpret_cast<PCRE2_SPTR>(text.empty() ? "" : text.data());
}

std::uint32_t flags_for(RegexOptions options) {
  constexpr std::uint32_t kUnicode = PCRE2_UTF | PCRE2_UCP | PCRE2_NEVER_BACKSLASH_C;
  return (options.mode == StringMode::Utf8 ? kUnicode : 0) |
         (options.ignore_case ? PCRE2_CASELESS : 0) | (options.multiline ? PCRE2_MULTILINE : 0) |
         (options.dot_matches_all ? PCRE2_DOTALL : 0) | (options.extended ? PCRE2_EXTENDED : 0) |
         (options.ungreedy ? PCRE2_UNGREEDY : 0);
}

Code compile(std::string_view pattern, std::uint32_t flags, RegexError& error) {
  Code code(
      pcre2_compile(units(pattern), pattern.size(), flags, &error.code, &error.offset, nullptr));
  if (code) {
    // Where executable memory is forbidden this fails, and PCRE2's own interpreter runs the
    // pattern.
    pcre2_jit_compile(code.get(), PCRE2_JIT_COMPLETE);
  }
  return code;
}

template <typename Answer>
Answer ask(const Code& code, std::uint32_t question) {
  Answer answer{};
  pcre2_pattern_info(code.get(), question, static_cast<void*>(&answer));
  return answer;
}

// The state of a watched search, which calls `should_stop` once in `interval` callbacks.
struct Watch {
  const std::function<bool()>& should_stop;
  std::size_t interval;
  std::size_t calls = 0;
};

int on_callout(pcre2_callout_block* /*block*/, void* data) {
  Watch& watch = *static_cast<Watch*>(data);
  if (++watch.calls < watch.interval) {
    return 0;
  }
  watch.calls = 0;
  return watch.should_stop() ? PCRE2_ERROR_CALLOUT : 0;
}

}  // namespace

struct Regex::Compiled {
  int match(const Code& code, std::string_view subject, std::size_t offset, std::uint32_t limit) {
    pcre2_set_match_limit(context.get(), limit);
    return pcre2_match(code.get(), units(subject), subject.size(), offset, match_flags, data.get(),
                       context.get());
  }

  // PCRE2 keeps a search's memory in the match data, so a cached pattern must start afresh after a
  // search that took much. It returns false if there is no memory.
  bool renew_data(const Code& code) {
    largest_block = 0;
    const std::unique_ptr<pcre2_general_context, Freed<pcre2_general_context_free>> memory(
        pcre2_general_context_create(allocate_for_search, free_for_search, &largest_block));
    pcre2_match_data* fresh =
        memory ? pcre2_match_data_create_from_pattern(code.get(), memory.get()) : nullptr;
    if (fresh != nullptr) {
      data.reset(fresh);
    }
    return fresh != nullptr;
  }

  std::size_t largest_block = 0;
  Code plain;
  Code watched;  // Compiled when first needed.
  std::unique_ptr<pcre2_match_data, Freed<pcre2_match_data_free>> data;
  std::unique_ptr<pcre2_match_context, Freed<pcre2_match_context_free>> context;
  std::uint32_t match_flags = 0;
  // The start and end of each capture group, up to the highest that the last match set.
  std::vector<PCRE2_SIZE> offsets;
};

std::string RegexError::message() const {
  std::array<PCRE2_UCHAR, kMaxErrorBytes> text{};
  pcre2_get_error_message(code, text.data(), text.size());
  return reinterpret_cast<const char*>(text.data());
}

std::string RegexError::compile_message() const {
  return "PCRE2 compile error at offset " + std::to_string(offset) + ": " + message();
}

Regex::Regex(std::string_view pattern, RegexOptions options) : options_(options) {
  if (pattern.size() > kMaxPatternBytes) {
    error_.code = PCRE2_ERROR_PATTERN_TOO_LARGE;
    return;
  }
  pattern_ = pattern;
  Code code = compile(pattern, flags_for(options), error_);
  if (!code) {
    return;
  }
  compiled_ = std::make_unique<Compiled>();
  compiled_->context.reset(pcre2_match_context_create(nullptr));
  if (!compiled_->renew_data(code) || !compiled_->context) {
    error_.code = PCRE2_ERROR_NOMEMORY;
    compiled_.reset();
    return;
  }
  compiled_->plain = std::move(code);
  compiled_->match_flags =
      options.mode == StringMode::Utf8 && !options.checks_subject ? PCRE2_NO_UTF_CHECK : 0;
  pcre2_set_depth_limit(compiled_->context.get(), kDepthLimit);
  pcre2_set_heap_limit(compiled_->context.get(), kHeapLimitKib);
}

Regex::~Regex() = default;

bool Regex::is_valid() const {
  return compiled_ != nullptr;
}

std::size_t Regex::group_count() const {
  return ask<std::uint32_t>(compiled_->plain, PCRE2_INFO_CAPTURECOUNT);
}

std::vector<Regex::Name> Regex::names() const {
  const Code& code = compiled_->plain;
  const auto entry_size = ask<std::uint32_t>(code, PCRE2_INFO_NAMEENTRYSIZE);
  const auto* entry = ask<PCRE2_SPTR>(code, PCRE2_INFO_NAMETABLE);
  std::vector<Name> names(ask<std::uint32_t>(code, PCRE2_INFO_NAMECOUNT));
  for (Name& name : names) {
    // Each entry holds the group's number in two bytes, high byte first, and then its name.
    name = {reinterpret_cast<const char*>(entry + 2), std::size_t{entry[0]} << 8U | entry[1]};
    entry += entry_size;
  }
  return names;
}

Regex::Found Regex::search(std::string_view subject, std::size_t offset,
                           const std::function<bool()>& should_stop) {
  const double limit = kUnwatchedWork / static_cast<double>(subject.size() - offset + 1) /
                       static_cast<double>(subject.size() + 1) /
                       static_cast<double>(pattern_.size() + 1);
  int status = PCRE2_ERROR_MATCHLIMIT;
  if (limit >= kLeastUsefulLimit) {
    status = compiled_->match(compiled_->plain, subject, offset,
                              static_cast<std::uint32_t>(std::min<double>(limit, kMatchLimit)));
  }
  if (status == PCRE2_ERROR_MATCHLIMIT) {
    status = search_watched(subject, offset, should_stop);
  }
  if (status > 0) {
    const PCRE2_SIZE* offsets = pcre2_get_ovector_pointer(compiled_->data.get());
    compiled_->offsets.assign(offsets, offsets + (2 * static_cast<std::size_t>(status)));
  }
  if (compiled_->largest_block > kMostBytesKept) {
    compiled_->renew_data(compiled_->plain);
  }
  if (status == PCRE2_ERROR_NOMEMORY && should_stop()) {
    return Found::Stopped;
  }
  switch (status) {
    case PCRE2_ERROR_NOMATCH:
      return Found::Nothing;
    case PCRE2_ERROR_CALLOUT:
      return Found::Stopped;
    default:
      break;
  }
  if (status <= 0) {
    error_.code = status;
    return Found::Failed;
  }
  return Found::Match;
}

int Regex::search_watched(std::string_view subject, std::size_t offset,
                          const std::function<bool()>& should_stop) {
  if (!compiled_->watched) {
    compiled_->watched = compile(pattern_, flags_for(options_) | PCRE2_AUTO_CALLOUT, error_);
  }
  if (!compiled_->watched) {
    return PCRE2_ERROR_MATCHLIMIT;
  }
  Watch watch{should_stop, kBytesBetweenChecks / (subject.size() + 1)};
  pcre2_set_callout(compiled_->context.get(), on_callout, &watch);
  const int status = compiled_->match(compiled_->watched, subject, offset, kMatchLimit);
  pcre2_set_callout(compiled_->context.get(), nullptr, nullptr);
  return status;
}

std::optional<Regex::Span> Regex::group(std::size_t index) const {
  const std::vector<PCRE2_SIZE>& offsets = compiled_->offsets;
  if (2 * index >= offsets.size() || offsets[2 * index] == PCRE2_UNSET) {
    return std::nullopt;
  }
  const std::size_t end = offsets[(2 * index) + 1];
  return Span{std::min(offsets[2 * index], end), end};
}

Regex& RegexCache::get(std::string_view pattern, RegexOptions options) {
  const auto found = std::ranges::find_if(entries_, [&](const Entry& entry) {
    return entry.regex.options() == options && entry.regex.pattern() == pattern;
  });
  if (found != entries_.end()) {
    ++found->hits;
    entries_.splice(entries_.begin(), entries_, found);
    return found->regex;
  }
  invalid_.clear();
  Regex& regex = entries_.emplace_front(pattern, options).regex;
  if (!regex.is_valid()) {
    invalid_.splice(invalid_.begin(), entries_, entries_.begin());
  } else if (entries_.size() > kCachedPatterns) {
    entries_.pop_back();
  }
  return regex;
}

}  // namespace mood
