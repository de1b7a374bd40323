#include <array>

#include "db/store/backups.h"
#include "db/store/schema.h"
#include "db/store/snapshot.h"
#include "db/store/world_file.h"
#include "db/world/properties.h"
#include "db/world/waifs.h"
#include "tests/db/store/rig.h"
#include "tests/support/catch.h"

namespace mood::store_test {
namespace {

namespace fs = std::filesystem;
using Names = std::set<std::string>;

Int stored_first(const fs::path& path) {
  const WorldImage image = Snapshot(path).load();
  return property_value(*image.world, kSystemObject, "first")->as_int();
}

void check_refused_untouched(Rig& rig, std::string_view cause) {
  const std::string bytes = read_file(rig.path);
  const Names names = rig.folder.names();
  CHECK(contains(refusal([&] { rig.open(); }), cause));
  CHECK(contains(refusal([&] { const Snapshot snapshot(rig.path); }), cause));
  const bool is_untouched = read_file(rig.path) == bytes;
  CHECK(is_untouched);
  CHECK(rig.folder.names() == names);
}

TEST_CASE("a file that is no world is refused untouched") {
  Rig rig;
  rig.close();
  SECTION("missing") {
    fs::remove(rig.path);
    check_refused_untouched(rig, "No such file");
  }
  SECTION("empty") {
    write_file(rig.path, "");
    check_refused_untouched(rig, "is not a mood world");
  }
  SECTION("a textdump") {
    write_file(rig.path, "** LambdaMOO Database, Format Version 17 **\n");
    check_refused_untouched(rig, "mood import");
  }
  SECTION("another program's database") {
    sql(rig.path, "PRAGMA application_id = 5");
    check_refused_untouched(rig, "is not a mood world");
  }
  SECTION("a newer schema") {
    sql(rig.path, "PRAGMA user_version = 999");
    check_refused_untouched(rig, "is from a newer mood");
  }
  SECTION("a newer schema that is still in the log") {
    {
      Database newer(rig.path);
      newer.set_checkpoint_on_close(false);
      newer.execute("PRAGMA user_version = 999");
    }
    check_refused_untouched(rig, "is from a newer mood");
  }
}

TEST_CASE("a second server is refused, by any name, until the first has gone") {
  Rig rig;
  fs::create_symlink(rig.path, rig.folder / "alias");
  for (const fs::path& path : {rig.path, rig.folder / "alias"}) {
    CHECK(is_world_in_use(path));
    CHECK(contains(refusal([&] { const Store second(path, {}, rig.log); }), "is in use"));
    CHECK(contains(refusal([&] { remove_world_file(path); }), "is in use"));
    CHECK(contains(refusal([&] { move_world_file_aside(path); }), "is in use"));
  }
  rig.set("first", 3);
  rig.close();
  CHECK_FALSE(is_world_in_use(rig.path));
  CHECK(stored_first(rig.path) == 3);
  CHECK(rig.folder.names() == Names{"alias", "world.sqlite"});
}

TEST_CASE("creation never replaces a file, even one that appears meanwhile") {
  const Scratch folder;
  const auto intrude = [&](auto...) { write_file(folder / "w", "mine"); };
  for (int round = 0; round < 2; ++round) {
    CHECK(contains(refusal([&] { create_world_file(folder / "w", small_image(), intrude); }),
                   "already exists"));
    CHECK(read_file(folder / "w") == "mine");
    CHECK(folder.names() == Names{"w"});
  }
}

TEST_CASE("an abandoned creation leaves nothing, and a killed one is cleared by the next") {
  const Scratch folder;
  const auto give_up = [](auto...) { throw StoreError("given up"); };
  CHECK(refusal([&] { create_world_file(folder / "w", small_image(), give_up); }) == "given up");
  CHECK(folder.names().empty());
  write_file(folder / "w-partial", "half");
  write_file(folder / "w-lock", "");
  create_world_file(folder / "w", small_image());
  CHECK(folder.names() == Names{"w"});
}

TEST_CASE("a deleted world's log is not played into a new world") {
  Rig rig;
  rig.set("first", 9);
  REQUIRE(rig.store->drain());
  const Scratch folder;
  fs::copy_file(rig.folder / "world.sqlite-wal", folder / "w-wal");
  create_world_file(folder / "w", small_image());
  CHECK(stored_first(folder / "w") == 0);
  CHECK(folder.names() == Names{"w", "w-wal.orphaned"});
}

TEST_CASE("an image's tasks keep their order, with its records, notes and connections") {
  const Scratch folder;
  WorldImage image = small_image();
  for (const Int id : {5, 3, 9}) {
    image.tasks.push_back(forked_task(id, ""));
    image.tasks.back().sequence = 0;
  }
  image.records = {{"channel", 1, "open"}};
  image.notes["dump"] = 4;
  image.connections = {{ObjId{1}, kSystemObject}};
  create_world_file(folder / "w", image);
  const WorldImage back = Snapshot(folder / "w").load();
  CHECK(describe(*back.world) == describe(*image.world));
  CHECK(std::array{back.tasks.at(0).id, back.tasks.at(1).id, back.tasks.at(2).id} ==
        std::array<Int, 3>{5, 3, 9});
  CHECK(back.records.at(0).value.view() == "open");
  CHECK(back.notes.at("dump").as_int() == 4);
  CHECK(back.connections == image.connections);
}

TEST_CASE("moving a world aside keeps the one moved before, and what was only in its log") {
  Rig rig;
  rig.set("first", 9);
  REQUIRE(rig.store->drain());
  const Scratch folder;
  create_world_file(folder / "w", small_image());
  CHECK(move_world_file_aside(folder / "w") == folder / "w.aside-1");
  fs::copy_file(rig.path, folder / "w");
  fs::copy_file(rig.folder / "world.sqlite-wal", folder / "w-wal");
  CHECK(stored_first(move_world_file_aside(folder / "w")) == 9);
  CHECK(folder.names() == Names{"w.aside-1", "w.aside-2"});
}

TEST_CASE("a migration runs the missing steps, all or none") {
  Rig rig;
  rig.close();
  Database database(rig.path);
  std::vector<Migration> steps(schema_migrations().begin(), schema_migrations().end());
  const Int current = std::ssize(steps);
  steps.insert(steps.end(), {{"CREATE TABLE later (x)"}, {"INSERT INTO missing VALUES (1)"}});
  CHECK_THROWS_AS(migrate(database, steps), StoreError);
  CHECK(schema_version(database) == current);
  steps.back().sql = "INSERT INTO later VALUES (1)";
  migrate(database, steps);
  migrate(database, steps);
  CHECK(schema_version(database) == current + 2);
  CHECK(database.query_integer("SELECT count(*) FROM later") == 1);
}

TEST_CASE("a snapshot and its backup show the world as it was when the snapshot was made") {
  Rig rig;
  rig.set("first", 1);
  rig.set("second", std::string(3'000'000, 'x'));
  REQUIRE(rig.store->drain());
  Snapshot snapshot(rig.path);
  const Scratch folder;
  int reports = 0;
  snapshot.back_up(folder / "copy", [&](auto...) {
    CHECK_FALSE(fs::exists(folder / "copy"));
    rig.set("first", 1 + ++reports);
    REQUIRE(rig.store->drain());
  });
  CHECK(reports > 1);
  CHECK(folder.names() == Names{"copy"});
  CHECK(sql(folder / "copy", "PRAGMA journal_mode") == "delete");
  CHECK(stored_first(folder / "copy") == 1);
  CHECK(describe(*snapshot.load().world).size() ==
        describe(*Snapshot(folder / "copy").load().world).size());
  CHECK(contains(refusal([&] { snapshot.back_up(folder / "copy"); }), "already exists"));

  rig.close();
  rig.path = folder / "copy";
  rig.open();
  CHECK(rig.get("first").as_int() == 1);
}

TEST_CASE("scheduled backups keep the latest, and touch no other file") {
  const Rig rig;
  const Scratch folder;
  const fs::path directory = folder / "";
  CHECK_FALSE(latest_backup_time(rig.path, directory));
  for (const char* name : {"other-19700101T000001Z.sqlite", "world-19700101T000001Z.sqlite.keep",
                           "world-19700101T000002Z.sqlite-partial"}) {
    write_file(folder / name, "");
  }
  for (const std::time_t now : {60, 120, 3600, 5}) {
    make_scheduled_backup(rig.path, rig.path, directory, 2, now);
  }
  CHECK(folder.names() == Names{"other-19700101T000001Z.sqlite",
                                "world-19700101T000001Z.sqlite.keep",
                                "world-19700101T010000Z.sqlite", "world-19700101T010001Z.sqlite"});
  CHECK(latest_backup_time(rig.path, directory) == 3601);

  const Names before = folder.names();
  const auto give_up = [](auto...) { throw StoreError("given up"); };
  CHECK_THROWS_AS(make_scheduled_backup(rig.path, rig.path, directory, 1, 9000, give_up),
                  StoreError);
  CHECK(folder.names() == before);
}

TEST_CASE("check names each kind of damage") {
  using Damage = std::pair<const char*, const char*>;
  const auto [change, finding] = GENERATE(
      Damage{"UPDATE objects SET parents = 9 WHERE id = 1", "#1 has the parent #9"},
      Damage{"UPDATE objects SET parents = '[0,9]' WHERE id = 1", "#1 has the parent #9"},
      Damage{"UPDATE objects SET parents = 1 WHERE id = 0", "is damaged: #"},
      Damage{"UPDATE objects SET location = 9", "#1 is in #9"},
      Damage{"DELETE FROM objects WHERE id = 0", "#0 has properties or verbs"},
      Damage{"DELETE FROM properties WHERE name = 'second'", "which nothing defines"},
      Damage{"UPDATE slots SET value = x'0109' WHERE name = 'second'", "in slots (0, second), "},
      Damage{"UPDATE slots SET type = 2 WHERE name = 'second'", "not of its type"},
      Damage{"DELETE FROM nodes WHERE id = 1", "node 1 is missing"},
      Damage{"UPDATE nodes SET height = 3 WHERE id = 1", "node 1 does not fit into its tree"},
      Damage{"UPDATE nodes SET nodes = '[' || id || ']'", "does not fit into its tree"},
      Damage{"DELETE FROM waifs", "a value holds waif 1"},
      Damage{"UPDATE tasks SET body = x'01'", "in tasks (7), "},
      Damage{"UPDATE tasks SET nodes = '[]'", "in tasks (7), "},
      Damage{"DELETE FROM meta", "no string mode"}, Damage{"DROP TABLE verbs", "no such table"});
  Rig rig;
  rig.set("first", std::string(40'000, 'x'));
  rig.set("second", new_waif(*rig.world, kSystemObject, kSystemObject));
  rig.tasks->put(forked_task(7, "x = 1;\n"));
  rig.close();
  CHECK(Snapshot(rig.path).check().problems.empty());
  sql(rig.path, change);
  std::string report;
  for (const std::string& problem : Snapshot(rig.path).check().problems) {
    report += problem + "\n";
  }
  INFO(change << "\n" << report);
  CHECK(contains(report, finding));
}

TEST_CASE("a truncated world is refused") {
  Rig rig;
  rig.close();
  fs::resize_file(rig.path, fs::file_size(rig.path) / 2);
  CHECK(contains(refusal([&] { rig.open(); }), "malformed"));
}

}  // namespace
}  // namespace mood::store_test
