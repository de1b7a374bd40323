#include "db/files/digest.h"

#include <xxhash.h>

#include <fstream>
#include <new>

namespace mood {
namespace {

constexpr std::streamsize kDigestChunkBytes = 65'536;

std::string in_hexadecimal(XXH128_hash_t hash) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  XXH128_canonical_t bytes;
  XXH128_canonicalFromHash(&bytes, hash);
  std::string text;
  for (const unsigned char byte : bytes.digest) {
    text += {kDigits[byte / kDigits.size()], kDigits[byte % kDigits.size()]};
  }
  return text;
}

}  // namespace

Digester::Digester() : state_(XXH3_createState(), XXH3_freeState) {
  if (!state_) {
    throw std::bad_alloc();
  }
  XXH3_128bits_reset(state_.get());
}

void Digester::add(std::string_view bytes) {
  XXH3_128bits_update(state_.get(), bytes.data(), bytes.size());
}

std::string Digester::digest() const {
  return in_hexadecimal(XXH3_128bits_digest(state_.get()));
}

std::string digest_of_text(std::string_view text) {
  return in_hexadecimal(XXH3_128bits(text.data(), text.size()));
}

std::string digest_of_file(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  Digester digester;
  std::string chunk(kDigestChunkBytes, '\0');
  while (file.read(chunk.data(), kDigestChunkBytes).gcount() > 0) {
    digester.add({chunk.data(), static_cast<std::size_t>(file.gcount())});
  }
  return file.eof() ? digester.digest() : "";
}

}  // namespace mood
