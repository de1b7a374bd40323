// Whatever a world does, each moment that its history still has must be the state that it was in.
#include <array>
#include <map>
#include <random>

#include "db/journal/journal.h"
#include "db/store/history/past.h"
#include "db/store/snapshot.h"
#include "tests/db/store/meddler.h"
#include "tests/support/catch.h"

namespace mood::store_test {
namespace {

constexpr std::array kTablesOfThings = {Table::Objects, Table::Properties, Table::Slots,
                                        Table::Verbs,   Table::Waifs,      Table::WaifSlots};
// Anonymous objects have keys below 0.
constexpr Int kFirstKey = -5;
constexpr Int kKeysCompared = 15;

std::string describe_image(const WorldImage& image) {
  std::string text = describe(*image.world);
  std::map<Int, std::string> tasks;
  for (const StoredTask& task : image.tasks) {
    tasks[task.id] = describe(task);
  }
  for (const auto& [id, task] : tasks) {
    text += task;
  }
  for (const StoredRecord& record : image.records) {
    text += std::to_string(record.id) + describe(record.value);
  }
  return text;
}

std::string rows_of(const Past& past, Table table, Int key, const Moment& moment) {
  std::string text;
  for (const PastRow& row : past.rows_at(table, key, moment)) {
    text += row.row.bytes();
  }
  return text;
}

// Plays a random world on a clock that leaps, and remembers every state that was stored.
class Player {
 public:
  Player(std::uint32_t seed, HistoryLimits limits)
      : random_(seed), rig_(Durability::Process, StringMode::Bytes, limits) {
    remember();
  }

  Rig& rig() { return rig_; }

  void play(int groups) {
    for (int group = 0; group < groups; ++group) {
      pass_time();
      for (Int count = 1 + below(3); count > 0; --count) {
        const Author author{.player = ObjId{below(3)}};
        rig_.world->journal().authors().stand_in(&author);
        run_transaction(rig_, random_);
        rig_.world->journal().authors().stand_in(nullptr);
      }
      REQUIRE(rig_.store->drain());
      remember();
      if (below(40) == 0) {
        run_transaction(rig_, random_);  // This is lost.
        rig_.crash();
      } else if (below(4) == 0) {
        rig_.store->sweep();
        REQUIRE(rig_.store->drain());
      }
    }
  }

  // Returns whether the history reached back to a time that it picks.
  bool restore_some_time() {
    auto state = std::next(states_.begin(), below(std::ssize(states_)));
    Snapshot snapshot(rig_.path);
    const Past past = snapshot.past();
    if (const auto kept = states_.lower_bound(past.extent().oldest);
        below(8) != 0 && kept != states_.end()) {
      state = std::next(kept, below(std::distance(kept, states_.end())));
    }
    const Milliseconds time = state->first + (below(2) == 0 ? 1 : below(2000));
    const std::optional<Moment> moment = past.moment_at(time);
    REQUIRE(moment.has_value() == (time >= past.extent().oldest));
    if (!moment) {
      return false;
    }
    INFO("asked for " << time << ", and got " << moment->time);
    const Milliseconds age = rig_.time - time;
    REQUIRE(moment->time <= time);
    REQUIRE(time - moment->time <= (age < kHourMs && is_roomy()  ? kSecondMs
                                    : age < kDayMs && is_roomy() ? kMinuteMs
                                                                 : kHourMs));
    const State& then = state_at(moment->time);
    require_same(then.whole, describe_image(snapshot.load_at(*moment)));
    REQUIRE(then.rows == rows_at(past, *moment));
    return true;
  }

  // The copy must be sound, and must have the history from before its time.
  void restore_to_file() {
    Snapshot snapshot(rig_.path);
    const Milliseconds oldest = snapshot.past().extent().oldest;
    const Moment moment = snapshot.past().moment_at((oldest + rig_.time + 1) / 2).value();
    std::filesystem::remove(rig_.folder / "copy");
    snapshot.back_up_at(moment, rig_.folder / "copy");
    Snapshot copy(rig_.folder / "copy");
    const Snapshot::Findings findings = copy.check();
    REQUIRE(findings.problems == std::vector<std::string>{});
    REQUIRE(findings.edits == std::vector<std::string>{});
    require_same(state_at(moment.time).whole, describe_image(findings.image));
    const Moment first = copy.past().moment_at(oldest).value();
    require_same(state_at(first.time).whole, describe_image(copy.load_at(first)));
  }

  // Each verb must be known exactly at every time that the history claims for verbs.
  void compare_verbs() {
    Snapshot snapshot(rig_.path);
    const Past past = snapshot.past();
    for (int trial = 0; trial < 40; ++trial) {
      const Milliseconds time = std::next(states_.begin(), below(std::ssize(states_)))->first + 1;
      const Int key = below(kKeysCompared);
      if (const std::optional<Moment> moment = past.verb_moment_at(key, time)) {
        INFO("the verbs of #" << key << " at " << time);
        REQUIRE(moment->time == time);
        REQUIRE(rows_of(past, Table::Verbs, key, *moment) ==
                state_at(time).rows.at({Table::Verbs, key}));
      }
    }
  }

 private:
  using Rows = std::map<std::pair<Table, Int>, std::string>;
  struct State {
    std::string whole;
    Rows rows;
  };

  Int below(Int limit) { return static_cast<Int>(random_() % static_cast<std::uint32_t>(limit)); }
  bool is_roomy() const { return rig_.limits.max_bytes > 100'000'000; }

  // Most groups follow closely on one another, so that moments have several.
  void pass_time() {
    const Int choice = below(100);
    const Milliseconds most = choice < 60   ? 300
                              : choice < 85 ? 20 * kSecondMs
                              : choice < 96 ? 30 * kMinuteMs
                                            : kDayMs;
    rig_.time = rig_.store->now() + 2 + below(most);
  }

  static Rows rows_at(const Past& past, const Moment& moment) {
    Rows rows;
    for (const Table table : kTablesOfThings) {
      for (Int key = kFirstKey; key < kKeysCompared; ++key) {
        rows[{table, key}] = rows_of(past, table, key, moment);
      }
    }
    return rows;
  }

  // The same for the present, straight from the tables.
  Rows stored_rows() const {
    Rows rows;
    Database database(rig_.path);
    for (const Table table : kTablesOfThings) {
      const Layout& layout = layout_of(table);
      Statement query(database, "SELECT " + layout.columns + ", checksum FROM " + layout.name +
                                    " ORDER BY 1, 2");
      for (Int key = kFirstKey; key < kKeysCompared; ++key) {
        rows[{table, key}] = "";
      }
      for (std::vector<Column> columns(layout.width() + 1); query.step();) {
        query.read(columns);
        if (const auto row = rows.find({table, columns[0].integer}); row != rows.end()) {
          row->second += OwnedRow(columns).bytes();
        }
      }
    }
    return rows;
  }

  void remember() {
    const Milliseconds time = states_.empty() ? 0 : rig_.store->now();
    states_[time] = {describe_all(rig_), stored_rows()};
  }

  // The state before any change that was made at this time.
  const State& state_at(Milliseconds time) const {
    return std::prev(states_.lower_bound(time))->second;
  }

  std::mt19937 random_;
  Rig rig_;
  std::map<Milliseconds, State> states_;  // By the time of the group that led to each.
};

TEST_CASE("random moments of a random world come back, across kills, merges and pruning") {
  const std::uint32_t seed = GENERATE(1U, 2U, 3U, 4U);
  const HistoryLimits limits{.keep_days = 3, .max_bytes = seed % 2 == 0 ? 200'000 : 1'000'000'000};
  Player player(seed, limits);
  const Milliseconds start = player.rig().time;
  int restored = 0;
  std::string grains;
  for (int round = 0; round < 8; ++round) {
    INFO("seed " << seed << ", round " << round);
    player.play(50);
    for (int trial = 0; trial < 14; ++trial) {
      restored += player.restore_some_time() ? 1 : 0;
    }
    player.compare_verbs();
    player.rig().settle();
    player.restore_to_file();
    grains += sql(player.rig().path, "SELECT DISTINCT grain FROM moments");

    Snapshot snapshot(player.rig().path);
    REQUIRE(snapshot.check().edits == std::vector<std::string>{});
    const Int bytes = snapshot.past().extent().bytes;
    REQUIRE(bytes <= limits.max_bytes);
    REQUIRE(bytes == player.rig().store->statistics().history.bytes);
    REQUIRE(std::to_string(bytes) ==
            sql(player.rig().path,
                "SELECT (SELECT total(size) FROM history) + (SELECT total(size) FROM past_uses) + "
                "(SELECT count(*) * 40 FROM moments) | 0"));
  }
  CHECK(restored >= 75);
  CHECK(contains(grains, "1"));
  CHECK(player.rig().store->statistics().history.oldest > start + kDayMs);
}

}  // namespace
}  // namespace mood::store_test
