// Digests and HMACs of strings, binary strings and values.
#include <openssl/evp.h>
#include <openssl/hmac.h>

#include <array>
#include <optional>
#include <span>
#include <string>

#include "db/dialect/differences.h"
#include "db/value/binary.h"
#include "db/value/print.h"
#include "vm/builtins/libraries/families.h"
#include "vm/builtins/libraries/hex.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/server_options.h"

namespace mood {
namespace {

struct Algorithm {
  std::string_view name;
  const EVP_MD* (*digest)();
  bool has_hmac = false;
};

constexpr std::array<Algorithm, 7> kAlgorithms{{
    {"sha256", EVP_sha256, true},
    {"sha1", EVP_sha1, true},
    {"md5", EVP_md5},
    {"sha224", EVP_sha224},
    {"sha384", EVP_sha384},
    {"sha512", EVP_sha512},
    {"ripemd160", EVP_ripemd160},
}};

using Name = std::optional<std::string_view>;
using Flag = std::optional<bool>;

// With no name, gives the first algorithm, which is the default. Gives null for an unknown name.
const Algorithm* algorithm_named(Name name) {
  for (const Algorithm& algorithm : kAlgorithms) {
    if (!name || Text().equal(algorithm.name, *name)) {
      return &algorithm;
    }
  }
  return nullptr;
}

struct Digest {
  std::string printed(Flag as_binary) const {
    std::string text;
    for (const unsigned char byte : std::span(bytes).first(size)) {
      if (as_binary.value_or(false)) {
        text += '~';
      }
      append_hex(text, byte);
    }
    return text;
  }

  std::array<unsigned char, EVP_MAX_MD_SIZE> bytes{};
  unsigned size = 0;
};

Result string_hash(Call& call, std::string_view text, Name name, Flag as_binary) {
  const Algorithm* algorithm =
      algorithm_named(!name && call.dialect().hashes_with_md5 ? "md5" : name);
  Digest digest;
  if (algorithm == nullptr || EVP_Digest(text.data(), text.size(), digest.bytes.data(),
                                         &digest.size, algorithm->digest(), nullptr) != 1) {
    return Error::InvArg;
  }
  return digest.printed(as_binary);
}

Result string_hmac(Call& /*call*/, std::string_view text, std::string_view binary_key, Name name,
                   Flag as_binary) {
  const Algorithm* algorithm = algorithm_named(name);
  const std::optional<std::string> key = from_binary_string(binary_key);
  Digest digest;
  if (algorithm == nullptr || !algorithm->has_hmac || !key ||
      HMAC(algorithm->digest(), key->data(), static_cast<int>(key->size()),
           reinterpret_cast<const unsigned char*>(text.data()), text.size(), digest.bytes.data(),
           &digest.size) == nullptr) {
    return Error::InvArg;
  }
  return digest.printed(as_binary);
}

Result binary_hash(Call& call, std::string_view binary, Name name, Flag as_binary) {
  const std::optional<std::string> bytes = from_binary_string(binary);
  return bytes ? string_hash(call, *bytes, name, as_binary) : Error::InvArg;
}

Result binary_hmac(Call& call, std::string_view binary, std::string_view key, Name name,
                   Flag as_binary) {
  const std::optional<std::string> bytes = from_binary_string(binary);
  return bytes ? string_hmac(call, *bytes, key, name, as_binary) : Error::InvArg;
}

std::optional<std::string> literal_within_quota(const Call& call, const Value& value) {
  const std::size_t max_size = call.limits().max_string_bytes;
  std::string literal;
  if (!append_literal(literal, value, max_size) || literal.size() > max_size) {
    return std::nullopt;
  }
  return literal;
}

Result value_hash(Call& call, const Value& value, Name name, Flag as_binary) {
  const std::optional<std::string> literal = literal_within_quota(call, value);
  return literal ? string_hash(call, *literal, name, as_binary) : call.over_quota();
}

Result value_hmac(Call& call, const Value& value, std::string_view key, Name name, Flag as_binary) {
  const std::optional<std::string> literal = literal_within_quota(call, value);
  return literal ? string_hmac(call, *literal, key, name, as_binary) : call.over_quota();
}

}  // namespace

void add_hash_builtins(BuiltinTable& table) {
  table.add<string_hash>("string_hash(text [, algorithm [, as_binary]])",
                         "Digests text with sha256, md5, sha1, sha224, sha384, sha512 or "
                         "ripemd160.");
  table.add<binary_hash>("binary_hash(binary [, algorithm [, as_binary]])",
                         "Digests the bytes of a binary string.");
  table.add<value_hash>("value_hash(value [, algorithm [, as_binary]])",
                        "Digests a value's literal.");
  table.add<string_hmac>("string_hmac(text, binary_key [, algorithm [, as_binary]])",
                         "Signs text with sha256 or sha1.");
  table.add<binary_hmac>("binary_hmac(binary, binary_key [, algorithm [, as_binary]])",
                         "Signs the bytes of a binary string.");
  table.add<value_hmac>("value_hmac(value, binary_key [, algorithm [, as_binary]])",
                        "Signs a value's literal.");
}

}  // namespace mood
