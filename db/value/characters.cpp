#include "db/value/characters.h"

#include <utf8proc.h>

#include <array>
#include <cstdint>
#include <cstring>

namespace mood::ascii {

bool covers(std::string_view bytes) {
  constexpr std::uint64_t kHighBits = 0x8080'8080'8080'8080;
  std::uint64_t seen = 0;
  for (; bytes.size() >= sizeof seen; bytes.remove_prefix(sizeof seen)) {
    std::uint64_t word = 0;
    std::memcpy(&word, bytes.data(), sizeof word);
    seen |= word;
  }
  for (const char byte : bytes) {
    seen |= static_cast<unsigned char>(byte);
  }
  return (seen & kHighBits) == 0;
}

}  // namespace mood::ascii

namespace mood::utf8 {
namespace {

char32_t map_case(char32_t code_point, utf8proc_int32_t (*mapping)(utf8proc_int32_t)) {
  const auto mapped = static_cast<char32_t>(mapping(static_cast<utf8proc_int32_t>(code_point)));
  return mapped < ascii::kLimit && code_point >= ascii::kLimit ? code_point : mapped;
}

}  // namespace

std::size_t count(std::string_view text) {
  if (ascii::covers(text)) {
    return text.size();
  }
  std::size_t characters = 0;
  for (const char byte : text) {
    characters += is_continuation(byte) ? 0 : 1;
  }
  return characters;
}

bool is_encodable(char32_t code_point) {
  return utf8proc_codepoint_valid(static_cast<utf8proc_int32_t>(code_point));
}

bool is_alphanumeric(char32_t code_point) {
  const auto category = utf8proc_category(static_cast<utf8proc_int32_t>(code_point));
  return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ND;
}

char32_t take(std::string_view& text) {
  utf8proc_int32_t code_point = static_cast<unsigned char>(text.front());
  utf8proc_ssize_t size = 1;
  if (code_point >= ascii::kLimit) {
    size = utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(text.data()),
                            static_cast<utf8proc_ssize_t>(text.size()), &code_point);
  }
  text.remove_prefix(size > 0 ? static_cast<std::size_t>(size) : 1);
  return size > 0 ? static_cast<char32_t>(code_point) : kReplacementCharacter;
}

void append(std::string& out, char32_t code_point) {
  std::array<utf8proc_uint8_t, 4> bytes{};
  const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code_point), bytes.data());
  out.append(reinterpret_cast<const char*>(bytes.data()), static_cast<std::size_t>(size));
}

char32_t lower(char32_t code_point) {
  return map_case(code_point, utf8proc_tolower);
}

char32_t upper(char32_t code_point) {
  return map_case(code_point, utf8proc_toupper);
}

// Going through upper case gives one result for a letter that has two lower-case forms, such as the
// Greek sigma.
char32_t fold(char32_t code_point) {
  if (code_point < ascii::kLimit) {
    return static_cast<char32_t>(ascii::lower(static_cast<char>(code_point)));
  }
  return lower(upper(code_point));
}

}  // namespace mood::utf8
