// Randomness from the operating system, and repeatable randomness from a seed.
#pragma once

#include <random>

#include "vm/platform/random.h"

namespace mood {

class SystemRandom final : public Random {
 public:
  SystemRandom() { reseed(); }

  std::uint64_t next() override { return engine_(); }
  void fill(std::span<unsigned char> bytes) override;
  void reseed() override;

 private:
  std::mt19937_64 engine_;
};

// The same seed gives the same numbers on every platform, so even fill()'s bytes are no secret.
class SeededRandom final : public Random {
 public:
  explicit SeededRandom(std::uint64_t seed) : engine_(seed) {}

  std::uint64_t next() override { return engine_(); }
  void fill(std::span<unsigned char> bytes) override;
  void reseed() override { engine_.seed(engine_()); }

 private:
  std::mt19937_64 engine_;
};

}  // namespace mood
