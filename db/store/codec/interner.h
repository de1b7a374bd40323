// Gives equal strings, lists and maps one block as they are loaded.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "db/value/value.h"

namespace mood {

// A small value is stored once for each holder, though in memory they all shared it. Without this,
// a world could need many times more memory after a restart than before.
//
// It is a cache that grows with what has been loaded, and never takes more than a small share of
// that. So it may forget a value, but seldom does unless nearly all of them are tiny.
class Interner {
 public:
  Interner();

  // Returns an earlier value that is exactly equal, or else this one. The parts of a list or a map
  // must have been interned, since they are compared by address. It sorts a map.
  Value intern(Value value);

 private:
  struct Entry {
    [[no_unique_address]] Value value;  // Not counted if the entry is free.
    std::uint32_t hash = 0;
  };

  // The few entries among which a value with this hash can be.
  std::span<Entry> entries_for(std::uint32_t hash);
  void insert(Value value, std::uint32_t hash);
  void grow();

  std::vector<Entry> entries_;  // Its size is a power of two.
  std::size_t count_ = 0;       // How many distinct values have been seen,
  std::size_t bytes_ = 0;       // and about how much memory they take.
};

}  // namespace mood
