#include "db/value/text.h"

#include <algorithm>
#include <cstring>

#include "db/value/characters.h"
#include "db/value/finder.h"
#include "db/value/str.h"

namespace mood {
namespace {

using Word = std::uint64_t;

constexpr Word kEachByte = 0x0101'0101'0101'0101;
constexpr Word kHighBits = kEachByte * 0x80;

template <typename Unit>
Word load(const char* bytes) {
  Unit unit = 0;
  std::memcpy(&unit, bytes, sizeof unit);
  return unit;
}

// Packs the string's last eight bytes into a word, without reading outside the string. A shorter
// string has all its bytes packed, some perhaps twice.
Word last_word(std::string_view text) {
  const char* bytes = text.data();
  const std::size_t size = text.size();
  if (size >= sizeof(Word)) {
    return load<Word>(bytes + size - sizeof(Word));
  }
  if (size >= sizeof(std::uint32_t)) {
    return load<std::uint32_t>(bytes) << 32U |
           load<std::uint32_t>(bytes + size - sizeof(std::uint32_t));
  }
  if (size == 0) {
    return 0;
  }
  return load<std::uint8_t>(bytes) << 16U | load<std::uint8_t>(bytes + size / 2) << 8U |
         load<std::uint8_t>(bytes + size - 1);
}

// Lowers the ASCII letters among eight bytes at once. The first sum sets a byte's high bit if the
// byte is at least 'A', and the second if it is past 'Z'. For a capital, the high bit is then
// shifted down to 0x20, the bit that makes a letter lower case.
Word lower_word(Word word) {
  const Word low_bits = word & ~kHighBits;
  const Word from_a = low_bits + kEachByte * (0x80 - 'A');
  const Word past_z = low_bits + kEachByte * (0x80 - 'Z' - 1);
  return word | (from_a & ~past_z & ~word & kHighBits) >> 2U;
}

// The two strings must be of the same size.
bool equal_ignoring_ascii_case(std::string_view left, std::string_view right) {
  for (std::size_t at = 0; at + sizeof(Word) < left.size(); at += sizeof(Word)) {
    if (lower_word(load<Word>(left.data() + at)) != lower_word(load<Word>(right.data() + at))) {
      return false;
    }
  }
  return lower_word(last_word(left)) == lower_word(last_word(right));
}

// How many leading bytes are the same but for ASCII case.
std::size_t common_prefix(std::string_view left, std::string_view right) {
  const std::size_t size = std::min(left.size(), right.size());
  std::size_t at = 0;
  while (at + sizeof(Word) <= size &&
         lower_word(load<Word>(left.data() + at)) == lower_word(load<Word>(right.data() + at))) {
    at += sizeof(Word);
  }
  while (at < size && ascii::lower(left[at]) == ascii::lower(right[at])) {
    ++at;
  }
  return at;
}

bool is_wide(char byte) {
  return static_cast<unsigned char>(byte) >= ascii::kLimit;
}

// Compares folded characters, removing them from the front of both strings. It returns 0 if either
// string ends before a difference is found.
int compare_folded(std::string_view& left, std::string_view& right) {
  while (!left.empty() && !right.empty()) {
    const char32_t left_character = utf8::fold(utf8::take(left));
    const char32_t right_character = utf8::fold(utf8::take(right));
    if (left_character != right_character) {
      return left_character < right_character ? -1 : 1;
    }
  }
  return 0;
}

Word mix(Word state) {
  constexpr Word kMultiplier = 0x9E37'79B9'7F4A'7C15;
  const auto product = static_cast<__uint128_t>(state) * kMultiplier;
  return static_cast<Word>(product) ^ static_cast<Word>(product >> 64U);
}

std::uint32_t hash_ignoring_ascii_case(std::string_view text) {
  Word state = mix(text.size());
  for (std::size_t at = 0; at + sizeof(Word) < text.size(); at += sizeof(Word)) {
    state = mix(state ^ lower_word(load<Word>(text.data() + at)));
  }
  state = mix(state ^ lower_word(last_word(text)));
  const auto hash = static_cast<std::uint32_t>(state ^ state >> 32U);
  return hash == 0 ? 1 : hash;
}

std::size_t distance(std::size_t left, std::size_t right) {
  return left < right ? right - left : left - right;
}

}  // namespace

std::size_t Text::count_code_points(const Str& str) {
  str.code_points = static_cast<std::uint32_t>(utf8::count(str.view()));
  return str.code_points;
}

// Walks to the position from whichever is near: the string's start, its end or its bookmark.
std::size_t Text::offset_of(const Str& str, std::size_t position) const {
  if (is_narrow(str)) {
    return position;
  }
  const std::size_t characters = length(str);
  Bookmark at = bookmark_of(str);
  if (position < distance(at.position, position)) {
    at = {};
  } else if (characters - position < distance(at.position, position)) {
    at = {static_cast<std::uint32_t>(characters), static_cast<std::uint32_t>(str.size())};
  }
  const char* bytes = str.c_str();
  for (; at.position < position && at.offset < str.size(); ++at.position) {
    at.offset += static_cast<std::uint32_t>(first_character_size(str.view().substr(at.offset)));
  }
  for (; at.position > position && at.offset > 0; --at.position) {
    do {
      --at.offset;
    } while (at.offset > 0 && utf8::is_continuation(bytes[at.offset]));
  }
  // Do not bookmark either end. The ends need no bookmark, and a loop over `s[i..$]` would lose its
  // place near `i` each time.
  if (position != 0 && position != characters) {
    set_bookmark(str, at);
  }
  return at.offset;
}

std::size_t Text::position_of(const Str& str, std::size_t offset) const {
  return is_narrow(str) ? offset : utf8::count(str.view().substr(0, offset));
}

std::size_t Text::first_character_size(std::string_view bytes) const {
  std::size_t size = 1;
  while (mode_ == StringMode::Utf8 && size < bytes.size() && utf8::is_continuation(bytes[size])) {
    ++size;
  }
  return size;
}

std::string_view Text::slice(const Str& str, std::size_t position, std::size_t count) const {
  if (is_narrow(str)) {
    return {str.c_str() + position, count};
  }
  const std::size_t start = offset_of(str, position);
  const Bookmark place = bookmark_of(str);
  const std::size_t end = offset_of(str, position + count);
  set_bookmark(str, place);
  return str.view().substr(start, end - start);
}

bool Text::equal(std::string_view left, std::string_view right, Case rule) const {
  if (rule == Case::Match) {
    return left == right;
  }
  if (left.size() == right.size() && equal_ignoring_ascii_case(left, right)) {
    return true;
  }
  return mode_ == StringMode::Utf8 && compare(left, right) == 0;
}

int Text::compare(std::string_view left, std::string_view right, Case rule) const {
  if (rule == Case::Match) {
    return left.compare(right);
  }
  std::size_t at = common_prefix(left, right);
  if (at < left.size() && at < right.size()) {
    if (mode_ == StringMode::Bytes || !is_wide(left[at]) || !is_wide(right[at])) {
      return static_cast<unsigned char>(ascii::lower(left[at])) -
             static_cast<unsigned char>(ascii::lower(right[at]));
    }
    while (at > 0 && utf8::is_continuation(left[at])) {
      --at;
    }
    left.remove_prefix(at);
    right.remove_prefix(at);
    if (const int order = compare_folded(left, right); order != 0) {
      return order;
    }
  }
  return static_cast<int>(left.size() > right.size()) -
         static_cast<int>(left.size() < right.size());
}

bool Text::starts_with(std::string_view text, std::string_view prefix, Case rule) const {
  if (rule == Case::Match) {
    return text.starts_with(prefix);
  }
  if (mode_ == StringMode::Bytes || ascii::covers(prefix)) {
    return text.size() >= prefix.size() &&
           equal_ignoring_ascii_case(text.substr(0, prefix.size()), prefix);
  }
  return compare_folded(text, prefix) == 0 && prefix.empty();
}

std::optional<std::size_t> Text::find(const Str& text, std::string_view needle, Case rule) const {
  if (needle.empty()) {
    return 0;
  }
  const auto found = Finder(text.view(), needle, *this, rule).next();
  return found ? std::optional(position_of(text, found->offset)) : std::nullopt;
}

std::string Text::fold(std::string_view text) const {
  if (mode_ == StringMode::Bytes || ascii::covers(text)) {
    std::string folded(text);
    for (char& byte : folded) {
      byte = ascii::lower(byte);
    }
    return folded;
  }
  std::string folded;
  folded.reserve(text.size());
  while (!text.empty()) {
    utf8::append(folded, utf8::fold(utf8::take(text)));
  }
  return folded;
}

std::uint32_t Text::hash(std::string_view text) const {
  if (mode_ == StringMode::Bytes || ascii::covers(text)) {
    return hash_ignoring_ascii_case(text);
  }
  return hash_ignoring_ascii_case(fold(text));
}

bool Text::admits(std::string_view bytes) const {
  if (mode_ == StringMode::Bytes || ascii::covers(bytes)) {
    return true;
  }
  // An invalid byte reads as the replacement character, which itself takes more than one.
  while (!bytes.empty()) {
    const std::size_t size = bytes.size();
    if (utf8::take(bytes) == utf8::kReplacementCharacter && size - bytes.size() == 1) {
      return false;
    }
  }
  return true;
}

Value Text::admit(std::string_view bytes) const {
  if (admits(bytes)) {
    return bytes;
  }
  std::string valid;
  valid.reserve(bytes.size());
  while (!bytes.empty()) {
    utf8::append(valid, utf8::take(bytes));
  }
  return valid;
}

}  // namespace mood
