// Counts of what lies inside a world, for the builtins that report on it.
#pragma once

#include <utility>
#include <vector>

#include "db/world/world.h"

namespace mood {

// Statistics of the shapes' verb caches. A call that the interpreter's inline cache answers is not
// counted.
struct VerbCacheStatistics {
  Int hits = 0;
  Int negative_hits = 0;  // The cache knew that there is no such verb.
  Int misses = 0;
  Int renewals = 0;  // How many changes have emptied any cache.
  // Item n is the number of shapes with n entries in their verb cache. The last item also counts
  // the shapes that have more.
  std::vector<Int> histogram;
};
VerbCacheStatistics verb_cache_statistics(const World& world, std::size_t histogram_size);

struct WaifStatistics {
  std::size_t total = 0;
  std::size_t awaiting_finalization = 0;
  std::vector<std::pair<ObjId, std::size_t>> by_class;  // In no particular order.
};
WaifStatistics waif_statistics(const World& world);
bool has_waifs(const World& world);

// How many valid anonymous objects were made since the last search for cycles.
std::size_t count_unexamined_anonymous(const World& world);

}  // namespace mood
