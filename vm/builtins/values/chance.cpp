// Random numbers and bytes.
#include <cmath>
#include <cstdint>
#include <limits>
#include <string>

#include "db/value/binary.h"
#include "vm/builtins/values/families.h"
#include "vm/platform/random.h"

namespace mood {
namespace {

constexpr Int kMaxRandomBytes = 10'000;

// Picks a number from 0 to `greatest` inclusive, by Lemire's unbiased method. Unlike the standard
// distributions, it gives the same numbers for a seed with every C++ library.
std::uint64_t uniform_up_to(Random& random, std::uint64_t greatest) {
  const std::uint64_t choices = greatest + 1;
  // The count has wrapped round, because every 64-bit number is a choice.
  if (choices == 0) {
    return random.next();
  }
  while (true) {
    const __uint128_t product = static_cast<__uint128_t>(random.next()) * choices;
    const auto fraction = static_cast<std::uint64_t>(product);
    if (fraction >= choices || fraction >= (0 - choices) % choices) {
      return static_cast<std::uint64_t>(product >> 64U);
    }
  }
}

Result random_integer(Random& random, Call& call, std::optional<Int> first,
                      std::optional<Int> second) {
  const Int least = second ? first.value_or(1) : 1;
  const Int greatest = first ? second.value_or(*first) : integers_of(call).greatest();
  if (greatest < least) {
    return Error::InvArg;
  }
  const auto start = static_cast<std::uint64_t>(least);
  return start + uniform_up_to(random, static_cast<std::uint64_t>(greatest) - start);
}

Result random_float(Random& random, Call& /*call*/, double first, std::optional<double> second) {
  constexpr int kBits = std::numeric_limits<double>::digits;
  const double fraction = std::ldexp(static_cast<double>(random.next() >> (64 - kBits)), -kBits);
  return second ? std::lerp(first, *second, fraction) : std::lerp(0.0, first, fraction);
}

Result random_bytes(Random& random, Call& call, Int count) {
  if (count < 0 || count > kMaxRandomBytes) {
    return call.raise(Error::InvArg, "Invalid count", count);
  }
  std::string bytes(static_cast<std::size_t>(count), '\0');
  random.fill({reinterpret_cast<unsigned char*>(bytes.data()), bytes.size()});
  return call.within_quota(to_binary_string(bytes));
}

Result reseed(Random& random, Call& /*call*/) {
  random.reseed();
  return {};
}

}  // namespace

void add_random_builtins(BuiltinTable& table, Random& random) {
  table.add<random_integer>(random, "random([[least,] greatest])",
                            "Picks an integer in a range, which by default starts at 1.");
  table.add<random_float>(random, "frandom([least,] greatest)",
                          "Picks a float in a range, which by default starts at 0.0.");
  table.add<random_bytes>(random, "random_bytes(count)",
                          "Gives up to 10,000 bytes fit for keys, as a binary string.");
  table.add<reseed>(random, "reseed_random()", "Gives random() and frandom() a fresh seed.")
      .wizard_only();
}

}  // namespace mood
