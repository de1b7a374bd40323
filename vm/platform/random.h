// Randomness as MOO code and the scheduler see it, which may come from a seed.
#pragma once

#include <cstdint>
#include <span>

namespace mood {

class Random {
 public:
  virtual ~Random() = default;
  // Returns 64 uniformly random bits, quickly.
  virtual std::uint64_t next() = 0;
  // Fills the span with bytes fit for keys and salts.
  virtual void fill(std::span<unsigned char> bytes) = 0;
  // Gives next() a new seed, for the reseed_random() builtin.
  virtual void reseed() = 0;
};

}  // namespace mood
