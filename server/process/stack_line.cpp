#include "server/process/stack_line.h"

#include <unistd.h>

#include <charconv>
#include <limits>

namespace mood {

void StackLine::put(char byte) {
  if (size_ < kMostBytes) {
    bytes_[size_++] = byte;
  }
}

StackLine& StackLine::operator<<(std::string_view text) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  for (const char character : text) {
    const auto byte = static_cast<unsigned char>(character);
    if (byte >= ' ' && byte <= '~') {
      put(character);
      continue;
    }
    put('\\');
    put('x');
    put(kDigits[byte / kDigits.size()]);
    put(kDigits[byte % kDigits.size()]);
  }
  return *this;
}

StackLine& StackLine::operator<<(std::int64_t number) {
  std::array<char, std::numeric_limits<std::int64_t>::digits10 + 2> digits{};
  const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr;
  return *this << std::string_view(digits.data(), end);
}

void StackLine::write_to(int descriptor) {
  bytes_[size_] = '\n';
  [[maybe_unused]] const ssize_t written = write(descriptor, bytes_.data(), size_ + 1);
}

}  // namespace mood
