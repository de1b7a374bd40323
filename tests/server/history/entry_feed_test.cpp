// How much of a long history a listing has to read.
#include "server/history/listing/entry_feed.h"

#include <string>

#include "db/store/migrations.h"
#include "tests/support/catch.h"

namespace mood::listing {
namespace {

// The entries 1 to 20,000 are of the objects 0 to 9 in turn, each of which has three properties.
Database long_history() {
  Database database = Database::temporary("history");
  for (const Migration& migration : schema_migrations()) {
    database.execute(std::string(migration.sql));
  }
  database.execute(
      "WITH RECURSIVE counter (id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM counter LIMIT 20000) "
      "INSERT INTO history (id, time, kind, key, subkey, remains, forgotten, size) "
      "SELECT id, id, 3, id % 10, 'p' || (id % 3), 1, 0, 0 FROM counter");
  return database;
}

TEST_CASE("an object's newest entries are found without reading the others") {
  Database database = long_history();
  Trail trail(Past(database), 500);
  ObjectFeed feed(trail, 7);
  feed.add_table(Table::Slots);
  for (Int id = 19'997; id > 19'800; id -= 10) {
    REQUIRE(feed.next() == id);
  }

  Statement plan(database, "EXPLAIN QUERY PLAN SELECT id FROM history " + by_index() +
                               "AND subkey IS ?3 AND id < ?4 ORDER BY id DESC LIMIT 1");
  REQUIRE(plan.step());
  CHECK(plan.bytes(3).find("kind=? AND subkey=? AND rowid<?") != std::string_view::npos);
}

TEST_CASE("a search of the whole world stops when its work is spent") {
  Database database = long_history();
  Trail trail(Past(database), 500);
  WorldFeed feed(trail);
  for (Int id = 20'000; id > 19'500; --id) {
    REQUIRE(feed.next().value_or(WorldFeed::Outline()).id == id);
  }
  CHECK_THROWS_AS(feed.next(), WorkSpent);
}

}  // namespace
}  // namespace mood::listing
