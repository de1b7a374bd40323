#include "db/world/statistics.h"

#include <algorithm>

#include "db/world/world_internals.h"

namespace mood {

VerbCacheStatistics verb_cache_statistics(const World& world, std::size_t histogram_size) {
  Shapes& shapes = internals_of(world).shapes;
  const VerbLookupCounts& counts = shapes.counts();
  return {counts.hits, counts.negative_hits, counts.misses, counts.renewals,
          shapes.verb_histogram(histogram_size)};
}

WaifStatistics waif_statistics(const World& world) {
  Entities& entities = internals_of(world).entities;
  return {entities.waifs().size(),
          entities.queue().count(Type::Waif),
          {entities.waifs_by_class().begin(), entities.waifs_by_class().end()}};
}

bool has_waifs(const World& world) {
  return !internals_of(world).entities.waifs().empty();
}

std::size_t count_unexamined_anonymous(const World& world) {
  Entities& entities = internals_of(world).entities;
  const std::uint64_t first = entities.cycles().first_unexamined_id;
  return static_cast<std::size_t>(std::ranges::count_if(entities.anons(), [&](const auto& entry) {
    return entry.first >= first && entry.second->object != nullptr;
  }));
}

}  // namespace mood
