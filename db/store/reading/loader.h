// Reads the tables into a world.
//
// The loader goes through each table with scan.h, which also finds the rows that are *edited*:
// those that do not match their checksums. An edited row is loaded like any other, if it makes
// sense. row_feed.h reads ahead on a second thread. cell_reader.h turns columns into values, and
// node_reader.h fetches those that are stored apart. An *image* is a whole world in memory with its
// tasks and notes (image.h). verify.h has the checks that only `mood check` makes.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

#include "db/store/codec/node_index.h"
#include "db/store/reading/image.h"
#include "db/store/reading/scan.h"
#include "db/store/sql/database.h"

namespace mood {

// What the tables `meta` and `connections` hold.
struct Meta {
  StringMode string_mode = StringMode::Bytes;
  const Dialect* dialect = &toaststunt_dialect();
  ObjId max_object = kNothing;
  std::vector<FormerConnection> connections;  // The newest first.
  std::vector<Int> connection_ids;            // The row id of each of `connections`.
  Notes notes;
};

// What a load finds besides the world.
struct LoadFindings {
  EditedRows edited;
  // If this holds a set, the id of each waif that a value refers to is added to it.
  std::optional<std::set<std::uint64_t>> waifs_mentioned;
};

// These three throw StoreError, which names the row if one is damaged. Call them inside a
// transaction, so that all their queries see the same state of the file.
//
// Without `edited`, read_meta() checks no checksums, and can read a file of any version.
Meta read_meta(Database& database, EditedRows* edited);
// Enters the nodes that it reads in `nodes`.
void load_world(Database& database, const Meta& meta, World& world, TaskSink& tasks,
                NodeIndex& nodes, LoadFindings& findings, const Progress& progress);
WorldImage load_image(Database& database, LoadFindings& findings, const Progress& progress);

}  // namespace mood
