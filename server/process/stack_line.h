// Builds a line for the log without allocating, so that a signal handler can do it.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace mood {

// What does not fit is left out.
class StackLine {
 public:
  // Shows each byte that is not printable ASCII as \xNN, so any text is safe to add.
  StackLine& operator<<(std::string_view text);
  StackLine& operator<<(std::int64_t number);

  std::string_view view() const { return {bytes_.data(), size_}; }
  // Writes the line and a newline with one system call.
  void write_to(int descriptor);

 private:
  static constexpr std::size_t kMostBytes = 1024;

  void put(char byte);

  std::array<char, kMostBytes + 1> bytes_{};  // The last is kept for the newline.
  std::size_t size_ = 0;
};

}  // namespace mood
