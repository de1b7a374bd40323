// Every string operation whose answer depends on the world's string mode.
#pragma once

#include <optional>

#include "db/value/value.h"

namespace mood {

enum class StringMode : std::uint8_t {
  Bytes,  // A character is a byte, and only ASCII has case.
  Utf8,   // A character is a code point, and every string is valid UTF-8.
};

enum class Case : std::uint8_t { Ignore, Match };

// The string operations of one mode. A Text is a single byte, so pass it by value. Positions count
// characters from 0, and offsets count bytes. Folding never turns a character outside ASCII into
// one inside it, so an ASCII string compares and hashes alike in both modes.
class Text {
 public:
  constexpr Text() = default;
  constexpr explicit Text(StringMode mode) : mode_(mode) {}

  StringMode mode() const { return mode_; }

  // Whether each of the string's characters is one byte.
  bool is_narrow(const Str& str) const { return length(str) == str.size(); }
  std::size_t length(const Str& str) const {
    if (mode_ == StringMode::Bytes) {
      return str.size();
    }
    return str.code_points != 0 ? str.code_points : count_code_points(str);
  }
  // Where in the bytes the character at `position` starts; `position` may equal the length.
  std::size_t offset_of(const Str& str, std::size_t position) const;
  // How many characters lie before the byte at `offset`.
  std::size_t position_of(const Str& str, std::size_t offset) const;
  // How many bytes the character that starts `bytes` takes.
  std::size_t first_character_size(std::string_view bytes) const;
  // The bytes of `count` characters from `position`. The whole range must lie within the string.
  std::string_view slice(const Str& str, std::size_t position, std::size_t count) const;

  bool equal(std::string_view left, std::string_view right, Case rule = Case::Ignore) const;
  int compare(std::string_view left, std::string_view right, Case rule = Case::Ignore) const;
  bool starts_with(std::string_view text, std::string_view prefix, Case rule = Case::Ignore) const;
  // The position of the first occurrence of `needle`.
  std::optional<std::size_t> find(const Str& text, std::string_view needle, Case rule) const;

  std::string fold(std::string_view text) const;
  // Never zero, and the same for strings that differ only in case.
  std::uint32_t hash(std::string_view text) const;
  std::uint32_t hash(const Str& str) const {
    if (str.folded_hash == 0) {
      str.folded_hash = hash(str.view());
    }
    return str.folded_hash;
  }

  // Makes a MOO string from bytes that came from outside the world. In UTF-8 mode, invalid bytes
  // become U+FFFD.
  Value admit(std::string_view bytes) const;
  // Whether admit() would leave the bytes as they are.
  bool admits(std::string_view bytes) const;

 private:
  static std::size_t count_code_points(const Str& str);

  StringMode mode_ = StringMode::Bytes;
};

}  // namespace mood
