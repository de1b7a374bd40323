#include "vm/builtins/libraries/regex.h"

#include <algorithm>
#include <array>
#include <iterator>

#include "vm/builtins/libraries/regex_program.h"

namespace mood {
namespace {

constexpr std::size_t kCachedPatterns = 64;
constexpr std::size_t kMaxPatternBytes = 1 << 20;
constexpr std::size_t kMaxErrorBytes = 256;
constexpr std::uint32_t kStartsLines = 2;  // One of the answers to PCRE2_INFO_FIRSTCODETYPE.
// A shorter pattern is searched faster with callouts than in stretches.
constexpr std::size_t kLongPatternBytes = 256;

// The functions below look at a pattern's text without parsing it. So they can take an escaped
// character for syntax, which only makes a search more careful than it need be.
bool mentions(std::string_view pattern, std::string_view syntax) {
  return pattern.find(syntax) != std::string_view::npos;
}

// Whether the pattern may have one of PCRE2's special items, such as (*COMMIT) or (*CRLF).
bool has_special_items(std::string_view pattern) {
  return mentions(pattern, "(*");
}

// Whether a search may be cut into stretches. \G matches where a search began, and special items
// can decide which starting place is tried next, so either could then give another answer.
bool suits_stretches(std::string_view pattern) {
  return pattern.size() >= kLongPatternBytes && !mentions(pattern, "\\G") &&
         !has_special_items(pattern);
}

std::size_t count_signs(std::string_view pattern, std::string_view signs) {
  return static_cast<std::size_t>(std::ranges::count_if(
      pattern, [signs](char byte) { return signs.find(byte) != std::string_view::npos; }));
}

// Each repeat can read the whole subject within one step, and a repeated class can compare each
// character with each of its members. Back references, \X and some special items read ahead too.
std::size_t most_scans_per_step(std::string_view pattern, bool refers_back) {
  if (has_special_items(pattern)) {
    return pattern.size();
  }
  std::size_t scans = count_signs(pattern, "*+{");
  const std::size_t first_class = pattern.find('[');
  const std::size_t last_class_end = pattern.rfind(']');
  if (scans > 0 && last_class_end != std::string_view::npos && first_class < last_class_end) {
    scans += last_class_end - first_class;
  }
  // Each of these is written with a backslash, or else as (?P=name).
  if (refers_back || mentions(pattern, "\\X")) {
    scans += count_signs(pattern, "\\=");
  }
  return scans;
}

}  // namespace

std::string RegexError::message() const {
  std::array<PCRE2_UCHAR8, kMaxErrorBytes> text{};
  pcre2_get_error_message_8(code, text.data(), text.size());
  return reinterpret_cast<const char*>(text.data());
}

std::string RegexError::numbered_message() const {
  return message() + " (" + std::to_string(code) + ")";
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
  takes_stretches_ = suits_stretches(pattern);
  plain_ = std::make_unique<RegexProgram<char>>(
      pattern, flags() | (takes_stretches_ ? PCRE2_USE_OFFSET_LIMIT : 0));
  if (!plain_->is_valid()) {
    error_ = plain_->compile_error();
    plain_.reset();
    return;
  }
  compiled_bytes_ = plain_->ask<std::size_t>(PCRE2_INFO_SIZE);
  scans_per_step_ =
      most_scans_per_step(pattern, plain_->ask<std::uint32_t>(PCRE2_INFO_BACKREFMAX) > 0);
  is_anchored_ = (plain_->ask<std::uint32_t>(PCRE2_INFO_ALLOPTIONS) & PCRE2_ANCHORED) != 0;
  starts_lines_ = plain_->ask<std::uint32_t>(PCRE2_INFO_FIRSTCODETYPE) == kStartsLines &&
                  !has_special_items(pattern);
}

Regex::~Regex() = default;

bool Regex::is_valid() const {
  return plain_ != nullptr;
}

std::uint32_t Regex::flags() const {
  constexpr std::uint32_t kUnicode = PCRE2_UTF | PCRE2_UCP | PCRE2_NEVER_BACKSLASH_C;
  return (options_.mode == StringMode::Utf8 ? kUnicode : 0) |
         (options_.ignore_case ? PCRE2_CASELESS : 0) | (options_.multiline ? PCRE2_MULTILINE : 0) |
         (options_.dot_matches_all ? PCRE2_DOTALL : 0) | (options_.extended ? PCRE2_EXTENDED : 0) |
         (options_.ungreedy ? PCRE2_UNGREEDY : 0);
}

std::size_t Regex::group_count() const {
  return plain_->ask<std::uint32_t>(PCRE2_INFO_CAPTURECOUNT);
}

std::vector<Regex::Name> Regex::names() const {
  const auto entry_size = plain_->ask<std::uint32_t>(PCRE2_INFO_NAMEENTRYSIZE);
  const auto* entry = plain_->ask<PCRE2_SPTR8>(PCRE2_INFO_NAMETABLE);
  std::vector<Name> names(plain_->ask<std::uint32_t>(PCRE2_INFO_NAMECOUNT));
  for (Name& name : names) {
    // Each entry holds the group's number in two bytes, high byte first, and then its name.
    name = {reinterpret_cast<const char*>(entry + 2), std::size_t{entry[0]} << 8U | entry[1]};
    entry += entry_size;
  }
  return names;
}

std::optional<Regex::Span> Regex::group(std::size_t index) const {
  if (2 * index >= offsets_.size() || offsets_[2 * index] == PCRE2_UNSET) {
    return std::nullopt;
  }
  const std::size_t end = offsets_[(2 * index) + 1];
  return Span{std::min(offsets_[2 * index], end), end};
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
    // Dropping the oldest would make code that goes round 65 patterns compile every one each time.
    const auto victim = static_cast<std::ptrdiff_t>(1 + (victims_() % kCachedPatterns));
    entries_.erase(std::next(entries_.begin(), victim));
  }
  return regex;
}

}  // namespace mood
