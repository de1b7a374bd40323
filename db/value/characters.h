// Single characters, in ASCII and in UTF-8: their case, and their bytes.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace mood::ascii {

constexpr unsigned char kLimit = 0x80;

constexpr char lower(char byte) {
  return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
}

constexpr char upper(char byte) {
  return byte >= 'a' && byte <= 'z' ? static_cast<char>(byte - 'a' + 'A') : byte;
}

constexpr bool is_digit(char byte) {
  return byte >= '0' && byte <= '9';
}

constexpr bool is_letter(char byte) {
  return lower(byte) != upper(byte);
}

// Whether every byte is ASCII.
bool covers(std::string_view bytes);

}  // namespace mood::ascii

namespace mood::utf8 {

constexpr char32_t kReplacementCharacter = 0xFFFD;

constexpr bool is_continuation(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

// The number of code points in valid UTF-8.
std::size_t count(std::string_view text);
// Whether the number is a code point that UTF-8 can hold.
bool is_encodable(char32_t code_point);
// Whether the code point is a letter, a digit or an accent.
bool is_alphanumeric(char32_t code_point);
// Removes the first character from `text`, which must not be empty, and returns it. An invalid byte
// reads as U+FFFD.
char32_t take(std::string_view& text);
void append(std::string& out, char32_t code_point);

// These change a character's case; fold() gives the form in which characters are compared when case
// is ignored. None of them turns a character outside ASCII into one inside it.
char32_t lower(char32_t code_point);
char32_t upper(char32_t code_point);
char32_t fold(char32_t code_point);

}  // namespace mood::utf8
