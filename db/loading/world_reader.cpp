#include "db/loading/world_reader.h"

#include <algorithm>

#include "db/world/world_internals.h"

namespace mood {

namespace {

// Goes through `count` buckets of a hash table, which holds at most one entity a bucket on average.
template <typename Table>
bool list_ids_in(const Table& table, EntityCursor& cursor, std::size_t count,
                 std::vector<std::uint64_t>& ids) {
  if (cursor.bucket_count != 0 && cursor.bucket_count != table.bucket_count()) {
    // The table has grown and spread its entities anew, so go on from the same share of the way.
    cursor.bucket = cursor.bucket * table.bucket_count() / cursor.bucket_count;
  }
  cursor.bucket_count = table.bucket_count();
  const std::size_t end = std::min(cursor.bucket + count, cursor.bucket_count);
  for (; cursor.bucket < end; ++cursor.bucket) {
    for (auto entry = table.begin(cursor.bucket); entry != table.end(cursor.bucket); ++entry) {
      ids.push_back(entry->first);
    }
  }
  return !table.empty() && end < cursor.bucket_count;
}

}  // namespace

bool list_anonymous_ids(const World& world, EntityCursor& cursor, std::size_t count,
                        std::vector<std::uint64_t>& ids) {
  return list_ids_in(internals_of(world).entities.anons(), cursor, count, ids);
}

bool list_waif_ids(const World& world, EntityCursor& cursor, std::size_t count,
                   std::vector<std::uint64_t>& ids) {
  return list_ids_in(internals_of(world).entities.waifs(), cursor, count, ids);
}

Object* find_anonymous(const World& world, std::uint64_t id) {
  const auto entry = internals_of(world).entities.anons().find(id);
  return entry == internals_of(world).entities.anons().end() ? nullptr : entry->second->object;
}

Waif* find_waif(const World& world, std::uint64_t id) {
  const auto entry = internals_of(world).entities.waifs().find(id);
  return entry == internals_of(world).entities.waifs().end() ? nullptr : entry->second;
}

std::vector<Object*> all_anonymous(const World& world) {
  return internals_of(world).entities.anonymous_objects();
}

std::vector<Waif*> all_waifs(const World& world) {
  std::vector<Waif*> waifs;
  waifs.reserve(internals_of(world).entities.waifs().size());
  for (const auto& [id, waif] : internals_of(world).entities.waifs()) {
    waifs.push_back(waif);
  }
  std::sort(waifs.begin(), waifs.end(),
            [](const Waif* left, const Waif* right) { return left->id < right->id; });
  return waifs;
}

}  // namespace mood
