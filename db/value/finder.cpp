#include "db/value/finder.h"

#include <cstring>

#include "db/value/characters.h"

namespace mood {
namespace {

// A needle up to this size is simply tried at every position, which is quick enough even in the
// worst case. A longer one goes to memmem().
constexpr std::size_t kShortNeedle = 32;
constexpr std::size_t kNotFound = std::string_view::npos;

std::size_t find_exact(std::string_view haystack, std::string_view needle, std::size_t from) {
  if (needle.size() <= kShortNeedle) {
    return haystack.find(needle, from);
  }
  const void* found =
      memmem(haystack.data() + from, haystack.size() - from, needle.data(), needle.size());
  return found == nullptr
             ? kNotFound
             : static_cast<std::size_t>(static_cast<const char*>(found) - haystack.data());
}

std::size_t find_last_exact(std::string_view haystack, std::string_view needle) {
  if (needle.size() <= kShortNeedle) {
    return haystack.rfind(needle);
  }
  const std::size_t found = find_exact(std::string(haystack.rbegin(), haystack.rend()),
                                       std::string(needle.rbegin(), needle.rend()), 0);
  return found == kNotFound ? kNotFound : haystack.size() - found - needle.size();
}

bool has_letters(std::string_view text) {
  for (const char byte : text) {
    if (ascii::is_letter(byte)) {
      return true;
    }
  }
  return false;
}

}  // namespace

Finder::Finder(std::string_view haystack, std::string_view needle, Text text, Case rule)
    : original_(haystack), haystack_(haystack), needle_(needle) {
  if (rule == Case::Match) {
    return;
  }
  const bool wide = text.mode() == StringMode::Utf8 && !ascii::covers(needle);
  if (!wide && needle.size() <= kShortNeedle) {
    ignores_ascii_case_ = has_letters(needle);
    return;
  }
  const Text folding = wide ? text : Text();
  haystack_ = folded_haystack_ = folding.fold(haystack);
  needle_ = folded_needle_ = folding.fold(needle);
  offsets_differ_ = wide;
}

std::optional<Finder::Occurrence> Finder::next() {
  const std::size_t found =
      ignores_ascii_case_ ? scan_ignoring_case() : find_exact(haystack_, needle_, offset_);
  if (found == kNotFound) {
    return std::nullopt;
  }
  return advance_past(found);
}

std::optional<Finder::Occurrence> Finder::last() {
  if (needle_.size() > haystack_.size()) {
    return std::nullopt;
  }
  if (!ignores_ascii_case_) {
    const std::size_t found = find_last_exact(haystack_, needle_);
    return found == kNotFound ? std::nullopt : std::optional(advance_past(found));
  }
  const char first = ascii::lower(needle_.front());
  for (std::size_t at = haystack_.size() - needle_.size() + 1; at-- > 0;) {
    if (ascii::lower(haystack_[at]) == first && Text().starts_with(haystack_.substr(at), needle_)) {
      return advance_past(at);
    }
  }
  return std::nullopt;
}

std::size_t Finder::scan_ignoring_case() const {
  const char lower = ascii::lower(needle_.front());
  const char upper = ascii::upper(lower);
  for (std::size_t at = offset_; at + needle_.size() <= haystack_.size(); ++at) {
    if ((haystack_[at] == lower || haystack_[at] == upper) &&
        Text().equal({haystack_.data() + at, needle_.size()}, needle_)) {
      return at;
    }
  }
  return kNotFound;
}

Finder::Occurrence Finder::advance_past(std::size_t found) {
  const std::size_t start = original_offset(found);
  return {start, original_offset(found + needle_.size()) - start};
}

// Advances the search to `offset` in `haystack_`, and returns the matching offset in `original_`.
// Folding keeps the number of characters, though not of bytes, so this counts characters.
std::size_t Finder::original_offset(std::size_t offset) {
  if (!offsets_differ_) {
    return offset_ = offset;
  }
  std::string_view rest = original_.substr(original_offset_);
  for (std::size_t left = utf8::count(haystack_.substr(offset_, offset - offset_));
       left > 0 && !rest.empty(); --left) {
    utf8::take(rest);
  }
  offset_ = offset;
  return original_offset_ = original_.size() - rest.size();
}

}  // namespace mood
