// Chance as MOO code and the scheduler see it, which may come from a seed.
#pragma once

#include <cstdint>
#include <span>

namespace mood {

class Random {
 public:
  virtual ~Random() = default;
  // 64 uniform bits, quickly.
  virtual std::uint64_t next() = 0;
  // Bytes fit for keys and salts.
  virtual void fill(std::span<unsigned char> bytes) = 0;
  // What reseed_random() asks for.
  virtual void reseed() = 0;
};

}  // namespace mood
