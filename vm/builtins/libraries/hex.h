// Writes a byte as two upper-case hexadecimal digits.
#pragma once

#include <string>
#include <string_view>

namespace mood {

inline void append_hex(std::string& out, unsigned char byte) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  out += kDigits[byte / kDigits.size()];
  out += kDigits[byte % kDigits.size()];
}

}  // namespace mood
