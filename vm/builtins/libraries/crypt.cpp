// Unix password hashes and their salts: crypt() and salt().
//
// A salt's prefix chooses the scheme: "$1$" for MD5, "$5$" and "$6$" for SHA-2, "$2a$" and its
// variants for bcrypt, and none for DES. A salt may also give a *strength*, which is SHA-2's number
// of rounds or bcrypt's cost.
#include <crypt.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <memory>
#include <optional>
#include <string>

#include "db/dialect/differences.h"
#include "db/value/binary.h"
#include "vm/builtins/libraries/families.h"
#include "vm/platform/random.h"
#include "vm/runtime/builtin_table.h"

namespace mood {
namespace {

constexpr std::string_view kAlphabet =
    "./0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
constexpr Int kDefaultBcryptCost = 5;
constexpr std::size_t kBcryptPasswordBytes = 72;
constexpr std::size_t kBcryptSaltBytes = 16;
constexpr std::size_t kMd5SaltBytes = 6;
constexpr std::size_t kShaSaltBytes = 12;
constexpr std::size_t kSha256HashSize = 43;
constexpr std::size_t kSha512HashSize = 86;

// The strengths that a scheme accepts.
struct Range {
  Int least;
  Int most;
  // The most that crypt() allows. A hash cannot be interrupted, and at this strength it takes a few
  // seconds.
  Int affordable;
};

constexpr Range kBcryptCosts{4, 31, 16};
constexpr Range kShaRounds{1000, 999'999'999, 5'000'000};

// ToastStunt leaves this variant of bcrypt to the system's crypt(). To match it, salt() refuses the
// prefix, and for a bad salt crypt() returns the system's failure string, "*0", and raises no
// error.
constexpr std::string_view kSystemBcrypt = "$2b$";

enum class Scheme : std::uint8_t { Other, Md5, Sha, Bcrypt };

// What a salt says about how to hash.
struct Setting {
  Scheme scheme = Scheme::Other;
  Int strength = 0;  // Rounds or cost; 0 if not given.
};

// Reads the strength from text such as "12$salt". Gives nothing if the strength is missing or out
// of range, or if the text has a second `$`.
std::optional<Setting> with_strength(Scheme scheme, std::string_view text, const Range& range) {
  const std::size_t end = text.rfind('$');
  Int strength = 0;
  if (end == std::string_view::npos ||
      std::from_chars(text.data(), text.data() + text.size(), strength).ptr != &text[end] ||
      strength < range.least || strength > range.most) {
    return std::nullopt;
  }
  return Setting{scheme, strength};
}

// Reads what follows "$5$" or "$6$". A password is checked by passing its stored hash as the salt,
// so if the text ends in `$` and a hash of `hash_size` characters, that part is ignored.
std::optional<Setting> sha_setting(std::string_view text, std::size_t hash_size) {
  constexpr std::string_view kRounds = "rounds=";
  const bool has_rounds = text.starts_with(kRounds) && text.find('$') != std::string_view::npos;
  if (std::ranges::count(text, '$') == (has_rounds ? 2 : 1) &&
      text.size() - text.rfind('$') == hash_size + 1) {
    text.remove_suffix(hash_size + 1);
  }
  if (has_rounds) {
    return with_strength(Scheme::Sha, text.substr(kRounds.size()), kShaRounds);
  }
  return text.find('$') == std::string_view::npos ? std::optional(Setting{Scheme::Sha})
                                                  : std::nullopt;
}

std::optional<Setting> setting_of(std::string_view salt) {
  if (salt.starts_with("$1$")) {
    return Setting{Scheme::Md5};
  }
  if (salt.starts_with("$5$") || salt.starts_with("$6$")) {
    return sha_setting(salt.substr(3), salt[1] == '5' ? kSha256HashSize : kSha512HashSize);
  }
  if (salt.starts_with("$2a$") || salt.starts_with("$2b$") || salt.starts_with("$2x$") ||
      salt.starts_with("$2y$")) {
    salt.remove_prefix(4);
    if (salt.size() <= 2 && salt.find('$') != std::string_view::npos) {
      return std::nullopt;
    }
    return salt.find('$') == std::string_view::npos
               ? Setting{Scheme::Bcrypt}
               : with_strength(Scheme::Bcrypt, salt, kBcryptCosts);
  }
  return Setting{};
}

bool starts_like_des(std::string_view salt) {
  return salt.size() >= 2 && salt.find_first_not_of(kAlphabet) >= 2;
}

char letter_for(std::uint64_t bits) {
  return kAlphabet[bits % kAlphabet.size()];
}

// Encodes every three bytes as four letters of kAlphabet, low bits first. Leftover bytes are
// dropped.
std::string salt_letters(std::string_view bytes) {
  std::string letters;
  for (; bytes.size() >= 3; bytes.remove_prefix(3)) {
    std::uint64_t bits = 0;
    for (unsigned index = 0; index < 3; ++index) {
      bits |= std::uint64_t{static_cast<unsigned char>(bytes[index])} << (8 * index);
    }
    for (int count = 0; count < 4; ++count, bits /= kAlphabet.size()) {
      letters += letter_for(bits);
    }
  }
  return letters;
}

Result bcrypt_salt(const std::string& prefix, Int cost, std::string_view bytes) {
  std::array<char, CRYPT_GENSALT_OUTPUT_SIZE> salt{};
  const std::string_view used = bytes.substr(0, kBcryptSaltBytes);
  if (used.size() < kBcryptSaltBytes ||
      crypt_gensalt_rn(prefix.c_str(), cost != 0 ? cost : kDefaultBcryptCost, used.data(),
                       static_cast<int>(used.size()), salt.data(), salt.size()) == nullptr) {
    return Error::InvArg;
  }
  return salt.data();
}

Result make_salt(Call& call, const Str& prefix, const Str& binary) {
  const std::optional<Setting> setting = setting_of(prefix.view());
  if (!setting || prefix.view().starts_with(kSystemBcrypt) ||
      (setting->scheme == Scheme::Other && !prefix.empty() && !starts_like_des(prefix.view()))) {
    return call.raise(Error::InvArg, "Invalid prefix", prefix);
  }
  const std::optional<std::string> bytes = from_binary_string(binary.view());
  if (!bytes) {
    return call.raise(Error::InvArg, "Invalid binary input", binary);
  }
  if (setting->scheme == Scheme::Bcrypt) {
    return bcrypt_salt(std::string(prefix.view().substr(0, 4)), setting->strength, *bytes);
  }
  if (bytes->size() < (setting->scheme == Scheme::Other ? 2U : 3U)) {
    return Error::InvArg;
  }
  if (setting->scheme == Scheme::Other) {
    return std::string{letter_for(static_cast<unsigned char>((*bytes)[0])),
                       letter_for(static_cast<unsigned char>((*bytes)[1]))};
  }
  std::string salt(prefix.view().substr(0, 3));
  if (setting->strength != 0) {
    salt += "rounds=" + std::to_string(setting->strength) + "$";
  }
  return salt + salt_letters(bytes->substr(
                    0, setting->scheme == Scheme::Md5 ? kMd5SaltBytes : kShaSaltBytes));
}

// Whether the salt selects one of libxcrypt's other schemes, whose salts can ask for any amount of
// time and memory. yescrypt at its default cost is the exception, and is allowed.
bool has_unknown_cost(const Setting& setting, const std::string& salt) {
  constexpr std::string_view kDefaultYescrypt = "$y$j9T$";
  return setting.scheme == Scheme::Other && !starts_like_des(salt) &&
         !salt.starts_with(kDefaultYescrypt) && crypt_checksalt(salt.c_str()) != CRYPT_SALT_INVALID;
}

// ToastStunt refuses a salt whose second character is 1, 5 or 6. Those are avoided, since the
// password would stop working if the world were moved back to ToastStunt.
std::string random_des_salt(Random& random) {
  constexpr std::string_view kRefusedSecond = "156";
  std::string salt{letter_for(random.next()), letter_for(random.next())};
  while (kRefusedSecond.find(salt[1]) != std::string_view::npos) {
    salt[1] = letter_for(random.next());
  }
  return salt;
}

// Reads a salt's scheme and strength, whatever else the salt holds. The strength is 0 if it is
// missing or out of range, since the system then takes its default or refuses the salt.
Setting unchecked_setting_of(std::string_view salt) {
  const auto after = [&](std::string_view prefix, Scheme scheme, const Range& range) {
    const std::string_view rest = salt.substr(prefix.size());
    const std::string_view digits = rest.substr(0, rest.find('$') + 1);
    return with_strength(scheme, digits, range).value_or(Setting{scheme});
  };
  for (const std::string_view prefix : {"$5$rounds=", "$6$rounds="}) {
    if (salt.starts_with(prefix)) {
      return after(prefix, Scheme::Sha, kShaRounds);
    }
  }
  for (const std::string_view prefix : {"$2a$", "$2b$", "$2x$", "$2y$"}) {
    if (salt.starts_with(prefix)) {
      return after(prefix, Scheme::Bcrypt, kBcryptCosts);
    }
  }
  if (salt.starts_with("$5$") || salt.starts_with("$6$")) {
    return {Scheme::Sha};
  }
  // "$3$" is another of the MD family, with a fixed cost.
  return {salt.starts_with("$1$") || salt.starts_with("$3$") ? Scheme::Md5 : Scheme::Other};
}

Result hash_password(Random& random, Call& call, std::string_view password,
                     std::optional<std::string_view> given_salt) {
  const std::string salt =
      given_salt && given_salt->size() >= 2 ? std::string(*given_salt) : random_des_salt(random);
  const bool is_checked = call.dialect().crypt_checks_salts;
  const std::optional<Setting> setting = is_checked ? setting_of(salt) : unchecked_setting_of(salt);
  if (!setting && salt.starts_with(kSystemBcrypt)) {
    return "*0";
  }
  if (!setting || has_unknown_cost(*setting, salt)) {
    return call.raise(Error::InvArg, "Invalid salt", salt);
  }
  const bool is_bcrypt = setting->scheme == Scheme::Bcrypt;
  if (is_checked && setting->strength != (is_bcrypt ? kDefaultBcryptCost : 0) &&
      !call.is_wizard()) {
    return call.raise(Error::Perm, "Cannot specify non-default strength", setting->strength);
  }
  if (setting->strength > (is_bcrypt ? kBcryptCosts : kShaRounds).affordable) {
    return call.raise(Error::Quota, "Strength is too high", setting->strength);
  }
  const std::string phrase(is_bcrypt ? password.substr(0, kBcryptPasswordBytes) : password);
  const auto scratch = std::make_unique<crypt_data>();
  // On failure this gives "*0", or "*1" if the salt itself starts with "*0".
  const char* hash = crypt_r(phrase.c_str(), salt.c_str(), scratch.get());
  const bool raises_failure = is_checked && is_bcrypt && !salt.starts_with(kSystemBcrypt);
  if (hash == nullptr || (raises_failure && hash[0] == '*')) {
    return Error::InvArg;
  }
  return hash;
}

}  // namespace

void add_crypt_builtins(BuiltinTable& table, Random& random) {
  table.add<make_salt>("salt(prefix, binary)",
                       "Makes a salt for crypt() from a scheme's prefix and random bytes.");
  table.add<hash_password>(random, "crypt(text [, salt])",
                           "Hashes a password with DES, MD5, SHA-2 or bcrypt, as the salt says.");
}

}  // namespace mood
