// Writes and reads the numbers and strings that encoded values and tasks are made of.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "db/store/sql/error.h"

namespace mood {

// A number of variable length (unsigned LEB128): seven bits a byte, lowest first, with the top bit
// set on all bytes but the last.
namespace varint {
constexpr unsigned kBits = 7;
constexpr std::uint8_t kMore = 0x80;
constexpr std::size_t kMaxBytes = 10;
}  // namespace varint

// Appends to a buffer in memory.
class ByteWriter {
 public:
  void byte(std::uint8_t value) {
    *room(1) = static_cast<char>(value);
    ++size_;
  }
  // Writes any unsigned number, as a varint.
  void count(std::uint64_t value) {
    char* const start = room(varint::kMaxBytes);
    char* next = start;
    for (; value >= varint::kMore; value >>= varint::kBits) {
      *next++ = static_cast<char>(value | varint::kMore);
    }
    *next++ = static_cast<char>(value);
    size_ += static_cast<std::size_t>(next - start);
  }
  // Writes a signed number as a varint with the sign in its lowest bit, so that small negative
  // numbers are short.
  void integer(std::int64_t value) {
    const std::uint64_t doubled = static_cast<std::uint64_t>(value) << 1;
    count(value < 0 ? ~doubled : doubled);
  }
  // Writes all eight bytes, the lowest first.
  void word(std::uint64_t value) {
    for (std::size_t index = 0; index < sizeof value; ++index, value >>= 8) {
      byte(static_cast<std::uint8_t>(value));
    }
  }
  void raw(std::string_view bytes) {
    std::copy(bytes.begin(), bytes.end(), room(bytes.size()));
    size_ += bytes.size();
  }
  void text(std::string_view bytes) {
    count(bytes.size());
    raw(bytes);
  }

  std::size_t size() const { return size_; }
  std::string_view view() const { return {buffer_.data(), size_}; }
  // Keeps only the first `size` bytes.
  void cut_back(std::size_t size = 0) { size_ = size; }
  // Hands over what has been written, and leaves the writer empty.
  std::string take() {
    buffer_.resize(std::exchange(size_, 0));
    return std::exchange(buffer_, {});
  }

 private:
  static constexpr std::size_t kFirstStepBytes = 256;
  static constexpr std::size_t kLargestStepBytes = std::size_t{16} * 1024;

  [[gnu::noinline]] void grow(std::size_t bytes) {
    buffer_.resize(size_ + bytes + std::clamp(size_, kFirstStepBytes, kLargestStepBytes));
  }
  [[gnu::always_inline]] char* room(std::size_t bytes) {
    if (buffer_.size() - size_ < bytes) [[unlikely]] {
      grow(bytes);
    }
    return buffer_.data() + size_;
  }

  std::string buffer_;
  std::size_t size_ = 0;  // How much of `buffer_` has been written.
};

// Reads what a ByteWriter wrote. Every function throws DamagedData rather than read past the end.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  std::string_view rest() const { return rest_; }
  std::size_t remaining() const { return rest_.size(); }
  std::uint8_t byte() { return static_cast<std::uint8_t>(take(1)[0]); }
  std::uint64_t count() {
    std::uint64_t value = 0;
    for (std::size_t index = 0; index < varint::kMaxBytes; ++index) {
      const std::uint8_t next = byte();
      value |= std::uint64_t{next} % varint::kMore << (index * varint::kBits);
      if (next < varint::kMore) {
        return value;
      }
    }
    throw DamagedData("a number is too long");
  }
  std::uint64_t count_up_to(std::uint64_t limit) {
    const std::uint64_t value = count();
    if (value > limit) {
      throw DamagedData("a number is out of range");
    }
    return value;
  }
  // Reads the number of items that follow. Each takes at least a byte, so a number greater than the
  // bytes that remain is refused.
  std::size_t length() { return count_up_to(remaining()); }
  std::int64_t integer() {
    const std::uint64_t folded = count();
    return static_cast<std::int64_t>((folded & 1) != 0 ? ~(folded >> 1) : folded >> 1);
  }
  std::uint64_t word() {
    std::uint64_t value = 0;
    for (std::size_t index = 0; index < sizeof value; ++index) {
      value |= std::uint64_t{byte()} << (index * 8);
    }
    return value;
  }
  std::string_view text() { return take(count()); }

  void expect_end() const {
    if (!rest_.empty()) {
      throw DamagedData("bytes follow the end of the data");
    }
  }

 private:
  std::string_view take(std::uint64_t size) {
    if (size > rest_.size()) {
      throw DamagedData("the data ends too soon");
    }
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(size);
    return taken;
  }

  std::string_view rest_;
};

}  // namespace mood
