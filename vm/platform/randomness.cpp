#include "vm/platform/randomness.h"

#include <sys/random.h>

#include <array>
#include <cerrno>
#include <system_error>

namespace mood {

void SystemRandom::fill(std::span<unsigned char> bytes) {
  while (!bytes.empty()) {
    const ssize_t count = getrandom(bytes.data(), bytes.size(), 0);
    if (count >= 0) {
      bytes = bytes.subspan(static_cast<std::size_t>(count));
    } else if (errno != EINTR) {
      throw std::system_error(errno, std::generic_category(), "cannot get random bytes");
    }
  }
}

void SystemRandom::reseed() {
  constexpr std::size_t kSeedBytes = 32;
  std::array<unsigned char, kSeedBytes> bytes{};
  fill(bytes);
  std::seed_seq seed(bytes.begin(), bytes.end());
  engine_.seed(seed);
}

void SeededRandom::fill(std::span<unsigned char> bytes) {
  for (unsigned char& byte : bytes) {
    byte = static_cast<unsigned char>(engine_());
  }
}

}  // namespace mood
