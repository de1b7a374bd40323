// Lets the caches of shapes that inherit very many names grow, within one budget for the world.
//
// A search takes time in proportion to the ancestors and verbs that it passes. If every cache had
// the same small limit, code that used more names than that would pay for a search each time, in
// just the worlds where a search is slow. So a full cache is *enlarged* until it has room for
// several times the names that its shape inherits. Names that code makes up cannot enlarge it
// further. When the enlarged caches together pass the budget, those that grew longest ago are
// emptied.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "db/lookup/lookup_cache.h"
#include "db/objects/object_table.h"

namespace mood {

struct ShapeState;  // In shapes.h.

class CacheBudget {
 public:
  static constexpr std::size_t kMostBytes = std::size_t{64} << 20U;

  explicit CacheBudget(const ObjectTable& objects) : objects_(objects) {}

  // Adds an answer to `cache`, which is one of the caches of the object's shape. This may empty
  // other shapes' caches.
  template <typename Entry>
  void add(const Object& object, LookupCache<Entry>& cache, Entry entry) {
    if (cache.is_full() && deserves_more(object, cache.size())) {
      cache.enlarge();
      note_growth(object);
    }
    cache.add(std::move(entry));
  }

  // Empties the shape's caches. Call it also before the shape is destroyed.
  void empty(ShapeState& shape);

  // The memory of the shapes that have an enlarged cache.
  std::size_t bytes() const;

 private:
  bool deserves_more(const Object& object, std::size_t entries) const;
  void note_growth(const Object& object);

  const ObjectTable& objects_;
  std::vector<ShapeState*> enlarged_;  // The one that grew last comes last.
};

}  // namespace mood
