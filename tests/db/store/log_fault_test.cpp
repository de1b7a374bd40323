// Whatever is done to the log that a crash leaves, no commit goes missing unreported.
#include <array>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "db/store/snapshot.h"
#include "db/store/sql/database.h"
#include "db/store/wal/log_fault.h"
#include "db/world/properties.h"
#include "tests/db/store/rig.h"
#include "tests/support/catch.h"

namespace mood::store_test {
namespace {

constexpr std::size_t kLogHeaderSize = 32;
constexpr std::size_t kFrameHeaderSize = 24;
constexpr std::size_t kFrameSize = kFrameHeaderSize + 4096;
constexpr Int kCrashCommits = 12;

// The three files as a kill leaves them, after commits that count #0.first up from 1.
struct Crash {
  explicit Crash(bool is_checkpointed = false) {
    for (Int count = 1; count <= kCrashCommits; ++count) {
      rig.set("first", count);
      REQUIRE(rig.store->drain());
    }
    if (is_checkpointed) {
      sql(rig.path, "PRAGMA wal_checkpoint");
    }
    file = read_file(rig.path);
    log = read_file(rig.path.string() + "-wal");
    index = read_file(rig.path.string() + "-shm");
    rig.close();
  }

  void lay_out(const std::string& damaged_log, bool has_index) const {
    write_file(rig.path, file);
    write_file(rig.path.string() + "-wal", damaged_log);
    write_file(rig.path.string() + "-shm", has_index ? index : "");
  }

  std::string flipped(std::size_t place) const {
    std::string damaged = log;
    damaged[place] = static_cast<char>(damaged[place] ^ (1 << place % 8));
    return damaged;
  }

  // What a reader is told, and how many commits it finds missing.
  std::pair<std::string, Int> read() const {
    Snapshot snapshot(rig.path);
    const Snapshot::Findings found = snapshot.check();
    REQUIRE(found.problems == std::vector<std::string>{});
    const Int count = property_value(*found.image.world, kSystemObject, "first")->as_int();
    return {snapshot.log_fault(), kCrashCommits - count};
  }

  Rig rig;
  std::string file;
  std::string log;
  std::string index;
};

TEST_CASE("a sound log has no fault, nor has one that ends in an unfinished commit") {
  const Crash crash;
  const std::string last_frame = crash.log.substr(crash.log.size() - kFrameSize);
  for (const std::string& tail : {std::string(), last_frame.substr(0, 100), last_frame}) {
    crash.lay_out(crash.log + tail, true);
    CHECK(crash.read() == std::pair<std::string, Int>("", 0));
  }
}

TEST_CASE("one flipped bit anywhere in the log is reported with the number of commits lost") {
  const Crash crash;
  const bool has_index = GENERATE(true, false);
  std::vector<std::size_t> places(kLogHeaderSize);
  std::iota(places.begin(), places.end(), 0);
  for (std::size_t frame = kLogHeaderSize; frame < crash.log.size(); frame += kFrameSize) {
    for (const std::size_t offset : std::array<std::size_t, 6>{3, 11, 12, 23, 24, kFrameSize - 1}) {
      places.push_back(frame + offset);
    }
  }
  for (const std::size_t place : places) {
    INFO("byte " << place);
    crash.lay_out(crash.flipped(place), has_index);
    const auto [fault, missing] = crash.read();
    INFO(fault);
    REQUIRE(missing > 0);
    REQUIRE(contains(fault, "missing the last " + std::to_string(missing) + " of the log's 12 "));
  }
}

TEST_CASE("a log that is cut short or zeroed is reported, as far as its index can tell") {
  const Crash crash;
  const std::size_t kept = GENERATE(0U, 10U, 5'000U, 30'000U);
  std::string damaged = crash.log.substr(0, kept);
  damaged.resize(GENERATE(true, false) ? crash.log.size() : kept);
  crash.lay_out(damaged, true);
  const auto [fault, missing] = crash.read();
  CHECK(missing > 0);
  CHECK(contains(fault, "missing at least "));
  CHECK(contains(fault, " and probably about ") == (missing < kCrashCommits));
}

TEST_CASE("a damaged log that was wholly checkpointed is not replayed over the newer file") {
  Crash crash(true);
  crash.lay_out(crash.flipped(crash.log.size() / 2), GENERATE(true, false));
  const auto [fault, missing] = crash.read();
  CHECK(missing == 0);
  CHECK(contains(fault, "no commit is missing"));
  crash.rig.open();
  CHECK(crash.rig.get("first").as_int() == kCrashCommits);
}

TEST_CASE("a server keeps a damaged log, and reports it once") {
  Crash crash;
  const std::string damaged = crash.flipped(crash.log.size() / 2);
  crash.lay_out(damaged, true);
  const Int missing = crash.read().second;
  crash.rig.open();
  CHECK(crash.rig.get("first").as_int() == kCrashCommits - missing);
  CHECK(contains(crash.rig.log.text(), "missing the last " + std::to_string(missing)));
  CHECK(read_file(crash.rig.path.string() + ".damaged-1-wal") == damaged);
  CHECK_FALSE(find_log_fault(crash.rig.path));
}

}  // namespace
}  // namespace mood::store_test
