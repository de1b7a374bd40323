// The secret that admits a client over TCP.
#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

namespace mood::control {

class Token {
 public:
  // Reads the token from a file. Throws if the file cannot be read, or does not hold one word of 16
  // to 1,024 ASCII characters.
  explicit Token(const std::string& path);

  // Compares digests in constant time, so the time taken reveals neither where `offered` differs
  // from the token nor how long the token is.
  bool matches(std::string_view offered) const;

 private:
  static constexpr std::size_t kDigestBytes = 32;
  using Digest = std::array<unsigned char, kDigestBytes>;

  static Digest digest_of(std::string_view text);

  Digest digest_{};
};

}  // namespace mood::control
