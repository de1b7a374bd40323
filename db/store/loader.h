// Reads the tables into a world.
#pragma once

#include <cstdint>
#include <set>
#include <vector>

#include "db/store/database.h"
#include "db/store/image.h"

namespace mood {

// What the tables `meta` and `connections` hold.
struct Meta {
  StringMode string_mode = StringMode::Bytes;
  ObjId max_object = kNothing;
  std::vector<FormerConnection> connections;  // The newest first.
  std::vector<Int> connection_ids;            // The row id of each of `connections`.
  Notes notes;
};

// These three throw StoreError, which names the row if one is damaged. Call them inside a
// transaction, so that all their queries see the same state of the file.
Meta read_meta(Database& database);
// If `waifs_mentioned` is not null, the id of each waif that a value refers to is added to it.
void load_world(Database& database, const Meta& meta, World& world, TaskSink& tasks,
                const Progress& progress, std::set<std::uint64_t>* waifs_mentioned = nullptr);
WorldImage load_image(Database& database, const Progress& progress,
                      std::set<std::uint64_t>* waifs_mentioned = nullptr);

}  // namespace mood
