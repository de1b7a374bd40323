// Whatever a running world does, its file and its exports must load as that world.
#include <random>

#include "db/store/snapshot.h"
#include "db/textdump/reader.h"
#include "db/textdump/writer.h"
#include "db/tree/reader.h"
#include "db/tree/writer.h"
#include "db/world/hierarchy.h"
#include "tests/db/store/meddler.h"
#include "tests/db/store/rig.h"
#include "tests/support/catch.h"
#include "tests/support/random_values.h"

namespace mood::store_test {
namespace {

TEST_CASE("after random changes, commits and rollbacks, a world reopens as it was") {
  const std::uint32_t seed = GENERATE(1U, 2U, 3U, 4U, 5U, 6U, 7U, 8U, 9U, 10U);
  std::mt19937 random(seed);
  Rig rig;
  for (int run = 0; run < 10; ++run) {
    INFO("seed " << seed << ", run " << run);
    for (int transaction = 0; transaction < 30; ++transaction) {
      run_transaction(rig, random);
      // In half the runs the world is now and then written again from memory, and goes on from
      // that.
      if (seed % 2 == 0 && random() % 16 == 0) {
        std::filesystem::remove(rig.path.string() + (random() % 2 == 0 ? "" : "-wal"));
      }
      if (random() % 4 == 0) {
        REQUIRE(rig.store->drain());
      }
    }
    const std::string before = describe_all(rig);
    rig.reopen();
    require_same(before, describe_all(rig));
    const Snapshot::Findings findings = Snapshot(rig.path).check();
    REQUIRE(findings.problems == std::vector<std::string>{});
    REQUIRE(findings.edits == std::vector<std::string>{});
  }
}

StoredFrame random_frame(test::RandomValues& random) {
  const auto small = [&] { return static_cast<std::uint16_t>(random.integer()); };
  StoredFrame frame{.source = random.bytes(),
                    .first_line = small() + 1,
                    .fork = random.below(2) == 0 ? std::optional(small()) : std::nullopt,
                    .resume = {static_cast<ResumePoint::Kind>(random.below(4)), small()},
                    .self = random.value(),
                    .definer = random.scalar(),
                    .verb = random.bytes(),
                    .verb_names = random.bytes(),
                    .receiver = ObjId{random.integer()},
                    .player = ObjId{random.integer()},
                    .programmer = ObjId{random.integer()},
                    .debug = random.below(2) == 0,
                    .threaded = random.below(2) == 0};
  for (std::size_t count = random.below(4); count > 0; --count) {
    frame.variables.push_back({random.bytes(), count == 1 ? Value::none() : random.value()});
    frame.operands.push_back(random.value());
  }
  if (random.below(2) == 0) {
    frame.continuation = {"move", small(), random.value()};
  }
  return frame;
}

std::vector<StoredTask> random_tasks(std::uint32_t seed) {
  test::RandomValues random(seed);
  std::vector<StoredTask> tasks;
  for (Int id = 1; id <= 20; ++id) {
    tasks.push_back({.id = id,
                     .state = static_cast<StoredTask::State>(random.below(3)),
                     .due = random.below(2) == 0 ? std::optional(random.real()) : std::nullopt,
                     .sequence = random.integer(),
                     .wake_value = random.value(),
                     .waiting_for = random.bytes(),
                     .local = random.value(),
                     .max_depth = static_cast<int>(random.below(100)),
                     .details = random.value(),
                     .notes = random.value()});
    for (std::size_t count = random.below(3) + 1; count > 0; --count) {
      tasks.back().frames.push_back(random_frame(random));
    }
  }
  return tasks;
}

TEST_CASE("random tasks come back from the store and from a tree") {
  const std::vector<StoredTask> tasks = random_tasks(GENERATE(1U, 2U, 3U));
  Rig rig;
  for (const StoredTask& task : tasks) {
    rig.tasks->put(task);
  }
  rig.reopen();
  tree::write_directory({.world = *rig.world, .tasks = tasks}, rig.folder / "tree", {});
  const WholeWorld back = tree::read_directory(rig.folder / "tree", {}, rig.log);
  REQUIRE(back.tasks.size() == tasks.size());
  for (std::size_t index = 0; index < tasks.size(); ++index) {
    require_same(describe(tasks[index]), describe(rig.tasks->all.at(tasks[index].id)));
    require_same(describe(tasks[index]), describe(back.tasks[index]));
  }
}

void change_at_random(const Rig& rig, std::uint32_t seed) {
  std::mt19937 random(seed);
  for (int transaction = 0; transaction < 100; ++transaction) {
    run_transaction(rig, random);
  }
  rig.tasks->all.clear();
  rig.tasks->channels.clear();
  finalize_garbage(rig);
}

std::string dump_of(World& world, Log& log) {
  std::string text;
  textdump::write_dump({.world = world}, [&](std::string_view bytes) { text += bytes; }, {}, log);
  return text;
}

// A tree leaves out a slot that only repeats what is inherited, and a dump spells out every one.
TEST_CASE("a random world comes back from a tree") {
  Rig rig;
  change_at_random(rig, GENERATE(1U, 2U, 3U, 4U, 5U, 6U));
  tree::write_directory({.world = *rig.world}, rig.folder / "tree", {});
  const WholeWorld back = tree::read_directory(rig.folder / "tree", {}, rig.log);
  require_same(dump_of(*rig.world, rig.log), dump_of(*back.world, rig.log));
}

// A dump numbers waifs and anonymous objects afresh, so the worlds are compared by their dumps.
TEST_CASE("a random world comes back from a textdump") {
  Rig rig;
  change_at_random(rig, GENERATE(1U, 2U, 3U, 4U, 5U, 6U));
  const std::string dump = dump_of(*rig.world, rig.log);
  const textdump::Dump back = textdump::read_dump(dump, "w.db", {}, rig.log);
  require_same(dump, dump_of(*back.world, rig.log));
  CHECK(describe(players_of(*back.world)) == describe(players_of(*rig.world)));
  CHECK(back.world->max_object() == rig.world->max_object());
}

}  // namespace
}  // namespace mood::store_test
