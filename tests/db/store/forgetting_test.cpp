// Forgetting must leave the present alone, and every moment a whole world.
#include <algorithm>
#include <random>

#include "db/store/forgetting/phrase_set.h"
#include "db/store/history/past.h"
#include "db/store/snapshot.h"
#include "tests/db/store/faulty_disk.h"
#include "tests/db/store/meddler.h"
#include "tests/support/catch.h"

namespace mood::store_test {
namespace {

constexpr HistoryLimits kForgettingLimits{.keep_days = 3, .max_bytes = 1'000'000'000};

ForgetReport forget_in(const Rig& rig, const ForgetRequest& request) {
  const std::shared_future<ForgetReport> report = rig.store->forget(request);
  REQUIRE(rig.store->drain());
  return report.get();
}

void require_sound_file(const std::filesystem::path& path) {
  const Snapshot::Findings findings = Snapshot(path).check();
  REQUIRE(findings.problems == std::vector<std::string>{});
  REQUIRE(findings.edits == std::vector<std::string>{});
}

TEST_CASE("a search finds each phrase wherever it is, though one may begin another") {
  const std::uint32_t seed = GENERATE(1U, 2U, 3U);
  std::mt19937 random(seed);
  const auto random_text = [&](std::size_t size) {
    std::string text(size, 'a');
    std::ranges::generate(text, [&] { return random() % 4 == 0 ? '\xE9' : 'a'; });
    return text;
  };
  PhraseCutter cutter;
  for (int count = 0; count < 60; ++count) {
    cutter.add(random_text(6 + (random() % 8)));
  }
  const PhraseSet set(cutter.phrases());
  const std::string text = random_text(2000);
  std::vector<int> found(set.phrases().size());
  set.search(text, [&](std::size_t phrase) { ++found[phrase]; });
  for (std::size_t phrase = 0; phrase < found.size(); ++phrase) {
    int expected = 0;
    for (std::size_t at = 0; at < text.size(); ++at) {
      expected += std::string_view(text).substr(at).starts_with(set.phrases()[phrase]) ? 1 : 0;
    }
    CHECK(found[phrase] == expected);
  }
}

TEST_CASE("phrases end at quotes and line ends, and short ones are left out") {
  PhraseCutter cutter;
  cutter.add("  secret = \"hunter2\";\nend\n");
  CHECK(cutter.phrases() == std::vector<std::string>{"hunter2", "secret = "});
}

TEST_CASE("a random world stays whole at every moment as its objects are forgotten") {
  const std::uint32_t seed = GENERATE(1U, 2U, 3U);
  std::mt19937 random(seed);
  Rig rig(Durability::Process, StringMode::Bytes, kForgettingLimits);
  std::vector<Milliseconds> times;
  Int erased = 0;
  for (int round = 0; round < 6; ++round) {
    INFO("seed " << seed << ", round " << round);
    for (int group = 0; group < 30; ++group) {
      const Milliseconds most = random() % 8 == 0 ? kHourMs : 2 * kSecondMs;
      rig.time = rig.store->now() + 2 + static_cast<Milliseconds>(random() % most);
      times.push_back(rig.time);
      run_transaction(rig, random);
      REQUIRE(rig.store->drain());
    }
    run_transaction(rig, random);
    const std::string present = describe_all(rig);
    for (const Int id :
         {Int{0}, static_cast<Int>(random()) % (number(rig.world->max_object()) + 1)}) {
      erased += forget_in(rig, {.object = ObjId{id}}).versions;
    }
    if (round % 2 == 1) {
      rig.crash();
    }
    require_same(present, describe_all(rig));
    require_sound_file(rig.path);
    Snapshot snapshot(rig.path);
    REQUIRE(snapshot.past().extent().bytes == rig.store->statistics().history.bytes);
    for (int trial = 0; trial < 5; ++trial) {
      const Moment moment = snapshot.past().moment_at(times[random() % times.size()]).value();
      std::filesystem::remove(rig.folder / "copy");
      snapshot.back_up_at(moment, rig.folder / "copy");
      require_sound_file(rig.folder / "copy");
    }
  }
  CHECK(erased > 0);
}

TEST_CASE("a power cut at any point of forgetting leaves a whole world that its log belongs to") {
  FaultyDisk disk;
  Rig rig(Durability::Full, StringMode::Bytes, kForgettingLimits);
  for (const Int count : {5000, 3000}) {
    rig.time += kSecondMs;
    rig.set("first", numbers(count));
    rig.store->stamp_file();
  }
  const std::string present = describe(*rig.world);
  std::uint32_t cuts = 0;
  disk.observe([&](bool /*is_checkpoint*/) {
    ++cuts;
    disk.copy_survivors(rig.path, rig.folder / std::to_string(cuts), cuts % 3 == 0 ? 1 : 0.5, cuts);
  });
  CHECK(forget_in(rig, {.object = ObjId{0}}).obstacle == ForgetReport::Obstacle::None);
  disk.observe({});
  CHECK(cuts > 20);
  for (; cuts > 0; --cuts) {
    INFO("cut " << cuts);
    Snapshot survivor(rig.folder / std::to_string(cuts));
    CHECK_FALSE(contains(survivor.log_fault(), "is not the log of"));
    const Snapshot::Findings findings = survivor.check();
    REQUIRE(findings.problems == std::vector<std::string>{});
    require_same(present, describe(*findings.image.world));
  }
}

}  // namespace
}  // namespace mood::store_test
