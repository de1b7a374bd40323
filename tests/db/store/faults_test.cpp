#include <algorithm>
#include <array>
#include <chrono>
#include <optional>
#include <random>
#include <thread>

#include "db/journal/journal.h"
#include "db/store/snapshot.h"
#include "db/store/world_file.h"
#include "db/world/properties.h"
#include "tests/db/store/faulty_disk.h"
#include "tests/db/store/rig.h"
#include "tests/support/catch.h"
#include "tests/support/random_values.h"

namespace mood::store_test {
namespace {

using Fault = FaultyDisk::Fault;

std::string filler(Int step) {
  std::string text(100'000, static_cast<char>('a' + step % 26));
  return text.substr(0, step % 3 == 0 ? 10 : text.size());
}

// One transaction, spread over many pages and tables.
void take_step(const Rig& rig, Int step) {
  rig.set("first", step);
  rig.set("second", filler(step));
  rig.tasks->erase(step - 1);
  rig.tasks->put(forked_task(step, "return " + std::to_string(step) + ";\n"));
  rig.world->journal().commit();
}

// Which step the file holds, once it is known to hold all of that step and nothing of the next.
Int whole_step_in(const std::filesystem::path& path) {
  const Snapshot::Findings findings = Snapshot(path).check();
  REQUIRE(findings.problems == std::vector<std::string>{});
  REQUIRE(findings.edits == std::vector<std::string>{});
  const Int step = property_value(*findings.image.world, kSystemObject, "first")->as_int();
  const Value& text = *property_value(*findings.image.world, kSystemObject, "second");
  const std::vector<StoredTask>& tasks = findings.image.tasks;
  const bool is_whole = step == 0 ? text.is(Type::Int) && tasks.empty()
                                  : text.is(Type::Str) && text.view() == filler(step) &&
                                        tasks.size() == 1 && tasks[0].id == step;
  REQUIRE(is_whole);
  return step;
}

TEST_CASE("while writes fail nothing is confirmed, and the store recovers by itself") {
  const Durability level = GENERATE(Durability::Full, Durability::Process);
  const Fault fault = GENERATE(Fault::Write, Fault::Full);
  const int after_operations = GENERATE(0, 1, 30);
  FaultyDisk disk;
  Rig rig(level);
  take_step(rig, 3);
  REQUIRE(rig.store->drain());

  disk.set_fault(fault, after_operations);
  take_step(rig, 4);
  const Mark mark = rig.store->mark();
  CHECK_FALSE(rig.store->drain());
  for (Int step = 5; step <= 8; ++step) {
    take_step(rig, step);
    rig.store->flush();
  }
  CHECK(rig.store->durable() < mark);
  CHECK(rig.store->mark() == mark + 1);  // All that came since gathers into one group.
  CHECK(contains(rig.log.text(), fault == Fault::Full ? "disk is full" : "disk I/O error"));
  CHECK_FALSE(rig.store->statistics().failure.empty());
  CHECK(whole_step_in(rig.path) == 3);

  disk.set_fault(Fault::None);
  while (rig.store->durable() < mark) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  rig.close();
  CHECK(contains(rig.log.text(), "being stored again"));
  CHECK(whole_step_in(rig.path) == 8);
}

TEST_CASE("a group that fails on the scheduler's thread is retried by the writer") {
  FaultyDisk disk;
  const Rig rig(Durability::Process);
  take_step(rig, 3);
  REQUIRE(rig.store->drain());
  disk.set_fault(Fault::Write);
  rig.set("first", 4);
  const Mark mark = rig.store->mark();
  rig.store->flush();
  CHECK(rig.store->durable() < mark);
  disk.set_fault(Fault::None);
  rig.store->drain();
  REQUIRE(rig.store->drain());
  CHECK(sql(rig.path, "SELECT value FROM slots WHERE name = 'first'") == "4");
}

TEST_CASE("at full durability a group whose sync failed is confirmed only once one succeeds") {
  FaultyDisk disk;
  const Rig rig(Durability::Full);
  take_step(rig, 1);
  REQUIRE(rig.store->drain());
  disk.set_fault(Fault::Sync);
  take_step(rig, 2);
  const Mark mark = rig.store->mark();
  CHECK_FALSE(rig.store->drain());
  CHECK(rig.store->durable() < mark);
  disk.set_fault(Fault::None);
  REQUIRE(rig.store->drain());
  disk.copy_survivors(rig.path, rig.folder / "cut", 0, 0);
  CHECK(whole_step_in(rig.folder / "cut") == 2);
}

TEST_CASE("a store can be destroyed while its disk is failing, and keeps what it confirmed") {
  FaultyDisk disk;
  Rig rig(GENERATE(Durability::Full, Durability::Process));
  take_step(rig, 1);
  REQUIRE(rig.store->drain());
  disk.set_fault(Fault::Write);
  take_step(rig, 2);
  CHECK_FALSE(rig.store->drain());
  rig.store.reset();
  disk.set_fault(Fault::None);
  CHECK(whole_step_in(rig.path) == 1);
}

TEST_CASE("a power cut leaves a whole world, and at full durability all that was confirmed") {
  constexpr Int kSteps = 150;  // Enough for the log to start over twice.
  constexpr std::array kSurvivalChances = {0.0, 0.5, 0.999, 1.0};
  const Durability level = GENERATE(Durability::Full, Durability::Process);
  struct Cut {
    Int confirmed = 0;
    bool loses_nothing = false;
  };
  FaultyDisk disk;
  const Rig rig(level);
  std::vector<Cut> cuts;
  const auto cut_path = [&](std::size_t index) { return rig.folder / std::to_string(index); };
  const auto cut_power = [&] {
    const double chance = kSurvivalChances.at(cuts.size() % kSurvivalChances.size());
    disk.copy_survivors(rig.path, cut_path(cuts.size()), chance, cuts.size());
    cuts.push_back({static_cast<Int>(rig.store->durable()), chance == 1.0});
  };
  std::mt19937 random(static_cast<std::uint32_t>(level));
  disk.observe([&](bool is_checkpoint) {
    if (random() % (is_checkpoint ? 12 : 300) == 0) {
      cut_power();
    }
  });
  for (Int step = 1; step <= kSteps; ++step) {
    take_step(rig, step);
    rig.store->mark();
    REQUIRE(rig.store->drain());
  }
  disk.observe({});

  bool has_lost_any = false;
  for (std::size_t index = 0; index < cuts.size(); ++index) {
    // At full durability only an unconfirmed commit can be torn, and a report must allow for that.
    const std::string fault = Snapshot(cut_path(index)).log_fault();
    CHECK((level == Durability::Process || fault.empty() || contains(fault, "never confirmed")));
    CHECK_FALSE(contains(fault, "is not the log of"));
    const bool has_lost = whole_step_in(cut_path(index)) < cuts[index].confirmed;
    CHECK_FALSE((has_lost && (level == Durability::Full || cuts[index].loses_nothing)));
    has_lost_any = has_lost_any || has_lost;
  }
  CHECK(cuts.size() > 10);
  CHECK(has_lost_any == (level == Durability::Process));  // The cuts do lose unsynced writes.
}

TEST_CASE("at process durability about 4 MB at most goes unsynced, with a reader or large groups") {
  constexpr Int kMostUnsyncedBytes = 5'000'000;
  const Int step_bytes = GENERATE(100'000, 6'000'000);
  FaultyDisk disk;
  const Rig rig(Durability::Process);
  std::optional<Snapshot> reader;
  if (GENERATE(true, false)) {
    reader.emplace(rig.path);
  }
  test::RandomValues random(1);
  for (Int step = 1; step <= 14'000'000 / step_bytes; ++step) {
    std::string text(static_cast<std::size_t>(step_bytes), ' ');
    std::ranges::generate(text, [&] { return static_cast<char>('a' + random.below(26)); });
    rig.set("first", text);
    REQUIRE(rig.store->drain());
    REQUIRE(disk.unsynced_bytes(rig.path.string() + "-wal") <= kMostUnsyncedBytes);
  }
}

TEST_CASE("a backup or a creation that meets a fault leaves no file") {
  FaultyDisk disk;
  const Rig rig;
  const Scratch folder;
  disk.set_fault(GENERATE(Fault::Write, Fault::Full), GENERATE(0, 5));
  CHECK_THROWS_AS(Snapshot(rig.path).back_up(folder / "copy"), StoreError);
  CHECK_THROWS_AS(create_world_file(folder / "new", small_image()), StoreError);
  CHECK(folder.names().empty());
  disk.set_fault(Fault::None);
}

}  // namespace
}  // namespace mood::store_test
