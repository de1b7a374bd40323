#include "db/value/binary.h"

#include <charconv>

#include "db/value/allocation.h"

namespace mood {
namespace {

constexpr char kEscape = '~';
constexpr std::string_view kHexDigits = "0123456789ABCDEF";
constexpr int kBase = 16;

}  // namespace

std::string to_binary_string(std::string_view bytes) {
  std::string binary;
  binary.reserve(bytes.size());
  for (const char byte : bytes) {
    const auto code = static_cast<unsigned char>(byte);
    if (code >= ' ' && code < kEscape) {
      binary += byte;
    } else {
      binary += kEscape;
      binary += kHexDigits[code / kBase];
      binary += kHexDigits[code % kBase];
    }
  }
  return binary;
}

std::optional<std::string> from_binary_string(std::string_view binary) {
  expect_block(binary.size());
  std::string bytes;
  bytes.reserve(binary.size());
  for (std::size_t at = 0; at < binary.size(); ++at) {
    if (binary[at] != kEscape) {
      bytes += binary[at];
      continue;
    }
    const char* digits = binary.data() + at + 1;
    unsigned char code = 0;
    at += 2;
    if (at >= binary.size() || std::from_chars(digits, digits + 2, code, kBase).ptr != digits + 2) {
      return std::nullopt;
    }
    bytes += static_cast<char>(code);
  }
  return bytes;
}

}  // namespace mood
