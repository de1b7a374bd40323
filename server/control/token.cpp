#include "server/control/token.h"

#include <openssl/crypto.h>
#include <openssl/evp.h>

#include <algorithm>

#include "db/files/input_file.h"
#include "server/process/failure.h"

namespace mood::control {
namespace {

constexpr std::size_t kShortestToken = 16;
constexpr std::size_t kLongestToken = 1024;

}  // namespace

Token::Token(const std::string& path) {
  std::string token = read_input_file(path);
  token.erase(token.find_last_not_of(" \t\r\n") + 1);
  const auto is_visible = [](char character) { return character > ' ' && character <= '~'; };
  if (token.size() < kShortestToken || token.size() > kLongestToken ||
      !std::ranges::all_of(token, is_visible)) {
    throw Failure(path + ": a token is one word of " + std::to_string(kShortestToken) + " to " +
                  std::to_string(kLongestToken) + " ASCII characters");
  }
  digest_ = digest_of(token);
}

bool Token::matches(std::string_view offered) const {
  return CRYPTO_memcmp(digest_of(offered).data(), digest_.data(), digest_.size()) == 0;
}

Token::Digest Token::digest_of(std::string_view text) {
  Digest digest{};
  if (EVP_Digest(text.data(), text.size(), digest.data(), nullptr, EVP_sha256(), nullptr) != 1) {
    throw Failure("OpenSSL cannot compute SHA-256");
  }
  return digest;
}

}  // namespace mood::control
