// What the history keeps, for how long, and in how much room.
#include <cstdlib>
#include <string>
#include <vector>

#include "db/journal/journal.h"
#include "db/store/history/past.h"
#include "db/store/snapshot.h"
#include "db/value/list.h"
#include "db/world/creation.h"
#include "db/world/properties.h"
#include "db/world/verbs.h"
#include "db/world/waifs.h"
#include "tests/db/store/faulty_disk.h"
#include "tests/db/store/meddler.h"
#include "tests/db/store/rig.h"
#include "tests/support/catch.h"

namespace mood::store_test {
namespace {

constexpr Int kMib = 1'048'576;
constexpr std::size_t kSourceColumn = 8;

// It takes about 100 kB, and has no node in common with another.
Value multiples_of(Int factor) {
  Value list = Value::list_of();
  for (Int item = 0; item < 30'000; ++item) {
    list_append(list, item * factor);
  }
  return list;
}

struct Keeper : Rig {
  explicit Keeper(HistoryLimits kept = {30, 1024 * kMib})
      : Rig(Durability::Process, StringMode::Bytes, kept) {
    time += kDayMs - (time % kDayMs);
  }

  // Stores what has been done, lets time pass, and returns a time in between.
  Milliseconds pass(Milliseconds span) {
    store->mark();
    REQUIRE(store->drain());
    const Milliseconds between = store->now() + 1;
    time += span;
    return between;
  }

  void program(const std::string& source, Int id = 1) const {
    const Verb verb{.names = "look", .source = source};
    if (verbs_of(object(id)).empty()) {
      add_verb(*world, object(id), verb);
    } else {
      replace_verb(*world, object(id), 0, verb);
    }
  }

  HistoryExtent extent() const { return Snapshot(path).past().extent(); }

  // What #0.first was, or "?" if that is not known.
  std::string first_at(Milliseconds then) const {
    Snapshot snapshot(path);
    const std::optional<Moment> moment = snapshot.past().moment_at(then);
    return moment
               ? describe(*property_value(*snapshot.load_at(*moment).world, kSystemObject, "first"))
               : "?";
  }

  std::string source_at(Milliseconds then, Int id = 1) const {
    Snapshot snapshot(path);
    const Past past = snapshot.past();
    const std::optional<Moment> moment = past.verb_moment_at(id, then);
    return moment
               ? std::string(past.rows_at(Table::Verbs, id, *moment).at(0).row[kSourceColumn].bytes)
               : "?";
  }

  Int used_bytes() const {
    return std::stoll(sql(path,
                          "SELECT (page_count - freelist_count) * page_size "
                          "FROM pragma_page_count, pragma_freelist_count, pragma_page_size"));
  }
};

TEST_CASE("a row that changes many times in a second has one entry") {
  Keeper rig;
  for (Int count = 1; count <= 300; ++count) {
    rig.set("first", count);
    rig.pass(10);
  }
  CHECK(rig.count("history") == 3);
  CHECK(rig.first_at(rig.time - 1000) == describe(200));
  CHECK(rig.first_at(rig.time - 1001) == describe(200));
  CHECK(rig.first_at(rig.time - 1500) == describe(100));
  CHECK(rig.first_at(rig.time) == describe(300));
}

TEST_CASE("a few changes by other players are told apart, in a moment and after a merge") {
  Keeper rig;
  for (Int count = 1; count <= 100; ++count) {
    const Author author{.player = ObjId{count / 10}};
    rig.world->journal().authors().stand_in(&author);
    rig.set("first", count);
    rig.pass(50);
  }
  rig.world->journal().authors().stand_in(nullptr);
  CHECK(sql(rig.path, "SELECT player FROM history") == "0,1,2,2,3,4,4,5,6,6,7,8,8,9,10");
  rig.pass(2 * kHourMs);
  rig.settle();
  CHECK(sql(rig.path, "SELECT player FROM history") == "0,1,2,3");
}

TEST_CASE("a row that is written again as it was has no entry") {
  Keeper rig;
  rig.set("first", 0);
  rig.pass(10);
  CHECK(rig.count("history") == 0);
}

TEST_CASE("a recycling has a moment of its own, even within the second of the object's birth") {
  Keeper rig;
  set_builtin_property(*rig.world, create_object(*rig.world, kSystemObject, kSystemObject),
                       Symbol::Name, "lamp");
  const Milliseconds alive = rig.pass(0);
  recycle_object(*rig.world, rig.object(2));
  rig.pass(0);
  Snapshot snapshot(rig.path);
  const Past past = snapshot.past();
  const Moment moment = past.moment_at(alive).value();
  CHECK(past.rows_at(Table::Objects, 2, moment).at(0).row[1].bytes == "lamp");
  CHECK(past.has_gone_since(Table::Objects, 2, moment));
  CHECK(past.rows_at(Table::Objects, 2, past.present()).empty());
}

TEST_CASE("moments for notable changes are rationed") {
  Keeper rig;
  for (int count = 0; count < 1000; ++count) {
    create_object(*rig.world, kSystemObject, kSystemObject);
    rig.pass(0);
    recycle_object(*rig.world, *rig.world->find(rig.world->max_object()));
    rig.pass(0);
  }
  CHECK(rig.count("moments") < 210);
}

TEST_CASE("tasks, objects and waifs that came and went leave nothing in a merged moment") {
  Keeper rig;
  for (Int id = 1; id <= 50; ++id) {
    rig.tasks->put(forked_task(id, "code"));
    Object& object = create_object(*rig.world, kSystemObject, kSystemObject);
    rig.pass(500);
    set_property_value(*rig.world, object, rig.world->symbols().intern("first"), numbers(5000));
    rig.pass(500);
    rig.tasks->erase(id);
    recycle_object(*rig.world, object);
    reset_max_object(*rig.world);
  }
  rig.pass(2 * kHourMs);
  rig.settle();
  CHECK(sql(rig.path, "SELECT key FROM history") == "max_object");
  CHECK(rig.count("nodes") == 0);
  CHECK(rig.count("past_uses") == 0);
}

TEST_CASE("a waif's unchanged properties have no entries") {
  Keeper rig;
  const Value waif = new_waif(*rig.world, kSystemObject, kSystemObject);
  rig.set("first", waif);
  set_waif_property(*rig.world, waif.as_waif(), Value("w").as_str(), kSystemObject, 1);
  rig.pass(kSecondMs);
  const Int before = rig.count("history");
  for (Int value = 2; value < 10; ++value) {
    set_waif_property(*rig.world, waif.as_waif(), Value("w").as_str(), kSystemObject, value);
    rig.pass(10);
  }
  CHECK(rig.count("history") == before + 1);
}

TEST_CASE("the past of a large value costs only what was edited") {
  Keeper rig;
  rig.set("first", numbers(1'000'000));
  const Milliseconds at_first = rig.pass(kSecondMs);
  for (Int edit = 0; edit < 10; ++edit) {
    Value list = rig.get("first");
    list_append(list, edit);
    rig.set("first", list);
    rig.pass(kSecondMs);
  }
  CHECK(rig.extent().bytes < 400'000);
  require_same(describe(numbers(1'000'000)), rig.first_at(at_first));
}

TEST_CASE("the size that is reported covers the room that the history takes") {
  const std::size_t length = GENERATE(1U, 300U, 1400U, 2000U, 5000U, 100'000U);
  Keeper rig({30, 2 * kMib});
  const Int empty = rig.used_bytes();
  std::string text(length, 'x');
  for (std::size_t count = 0; count < 400 + (4'000'000 / (length + 1000)); ++count) {
    for (std::size_t place = 0; place < length; place += 100) {
      text[place] = static_cast<char>('a' + ((count * 7 + place / 100 * count / 26) % 26));
    }
    rig.set("first", text + std::to_string(count));
    rig.pass(1700);
    REQUIRE(rig.store->statistics().history.bytes <= 2 * kMib);
  }
  rig.settle();
  CHECK(rig.used_bytes() - empty - static_cast<Int>(2 * length) <= rig.extent().bytes + 40'000);
}

// The counter's changes are stored once a second, as in a busy server. With MOOD_WHOLE_DAY set,
// each of them is stored, which takes minutes.
TEST_CASE("a day of a counter stays within the bounds, and loses no verb's past") {
  const Milliseconds step = std::getenv("MOOD_WHOLE_DAY") != nullptr ? 10 : 1000;
  const Int max_bytes = GENERATE(1024 * kMib, kMib / 4);
  Keeper rig({30, max_bytes});
  const Int empty = rig.used_bytes();
  const Milliseconds start = rig.time;
  std::vector<Milliseconds> versions;
  Int most_bytes = 0;
  for (Int counter = 0; rig.time - start < kDayMs + (2 * kHourMs);) {
    for (Milliseconds span = 0; span < step; span += 10) {
      rig.set("first", ++counter);
      rig.world->journal().commit();
    }
    // Three versions come in the first second, and one in each later hour.
    for (int count = rig.time == start ? 3 : (rig.time % kHourMs == 0 ? 1 : 0); count > 0;
         --count) {
      rig.program(std::to_string(versions.size()));
      versions.push_back(rig.pass(0));
    }
    rig.store->mark();
    rig.store->flush();
    if (rig.store->is_dirty() && !rig.store->drain()) {
      FAIL(rig.log.text());
    }
    rig.time += step;
    most_bytes = std::max(most_bytes, rig.store->writing_statistics().history.bytes);
  }
  rig.settle();
  INFO("at most " << most_bytes << " bytes; " << rig.used_bytes() - empty << " in use");
  CHECK(most_bytes <= std::min(max_bytes, kMib));
  CHECK(rig.used_bytes() - empty <= std::min(max_bytes, kMib));
  CHECK(rig.extent().oldest <= start);
  CHECK(rig.first_at(start + kHourMs) == describe(360'000));
  for (std::size_t version = 0; version < versions.size(); ++version) {
    CHECK(rig.source_at(versions[version]) == std::to_string(version));
  }
}

TEST_CASE("verbs outlast the moments that are dropped for room, but not the days") {
  Keeper rig({2, kMib});
  rig.program("old");
  const Milliseconds then = rig.pass(kSecondMs);
  rig.program("new");
  for (Int count = 1; count <= 30; ++count) {
    rig.set("first", multiples_of(count));
    rig.pass(kSecondMs);
  }
  rig.reopen();
  rig.settle();
  CHECK(rig.first_at(then) == "?");
  CHECK(rig.source_at(then) == "old");
  rig.pass(2 * kDayMs);
  rig.settle();
  CHECK(rig.source_at(then) == "?");
  CHECK(rig.extent().bytes == 0);
  CHECK(rig.count("history") + rig.count("past_uses") + rig.count("moments") == 0);
}

TEST_CASE("a loop that fills the history many times over does not push out the days before it") {
  Keeper rig({30, 4 * kMib});
  rig.set("first", "precious");
  const Milliseconds then = rig.pass(kDayMs);
  for (Int count = 1; count <= 300; ++count) {
    rig.set("first", multiples_of(count));
    rig.pass(kSecondMs);
    REQUIRE(rig.extent().bytes <= 4 * kMib);
  }
  CHECK(rig.first_at(then) == describe("precious"));
}

TEST_CASE("a merged moment has one entry for each row, however many rows it has") {
  constexpr Int kRows = 55'000;
  Keeper rig;
  for (Int count = 0; count < kRows; ++count) {
    create_object(*rig.world, kSystemObject, kSystemObject);
  }
  rig.pass(kMinuteMs);
  const Int births = rig.count("history");
  for (const char* name : {"one", "two"}) {
    for (Int id = 0; id < kRows; ++id) {
      set_builtin_property(*rig.world, rig.object(id), Symbol::Name, name);
    }
    rig.pass(kSecondMs);
  }
  rig.pass(2 * kHourMs);
  rig.settle();
  CHECK(rig.count("history") == births + kRows);
}

TEST_CASE("tasks that ended together come back, before their rows are swept up and after") {
  constexpr Int kTasks = 41'000;
  Keeper rig;
  const Value source = "code";
  for (Int id = 1; id <= kTasks; ++id) {
    rig.tasks->put(forked_task(id, source));
  }
  const Milliseconds waiting = rig.pass(kSecondMs);
  for (Int id = 1; id <= kTasks; ++id) {
    rig.tasks->erase(id);
  }
  const Milliseconds ended = rig.pass(kSecondMs);
  REQUIRE(rig.count("ended_tasks") > 0);
  rig.settle();
  Snapshot snapshot(rig.path);
  CHECK(std::ssize(snapshot.load_at(snapshot.past().moment_at(waiting).value()).tasks) == kTasks);
  CHECK(snapshot.load_at(snapshot.past().moment_at(ended).value()).tasks.empty());
}

TEST_CASE("a write that fails and is tried again leaves the history whole") {
  FaultyDisk disk;
  Keeper rig;
  std::vector<Milliseconds> times;
  for (Int count = 1; count <= 4; ++count) {
    rig.set("first", multiples_of(count));
    disk.set_fault(FaultyDisk::Fault::Write, static_cast<int>(count));
    CHECK_FALSE(rig.store->drain());
    disk.set_fault(FaultyDisk::Fault::None);
    rig.pass(kSecondMs);
    times.push_back(rig.time);
  }
  for (Int count = 1; count <= 4; ++count) {
    require_same(describe(multiples_of(count)), rig.first_at(times.at(count - 1)));
  }
  CHECK(Snapshot(rig.path).check().edits.empty());
  CHECK(rig.extent().bytes == rig.store->statistics().history.bytes);
}

TEST_CASE("a verb that is written in a loop does not push out the past of another") {
  Keeper rig({30, kMib});
  rig.program("old", 0);
  const Milliseconds then = rig.pass(kSecondMs);
  rig.program("new", 0);
  Milliseconds recent = 0;
  for (Int count = 0; count < 5000; ++count) {
    rig.program(std::string(1000, ' ') + std::to_string(count));
    const Milliseconds time = rig.pass(100);
    recent = count == 4950 ? time : recent;
  }
  rig.pass(2 * kHourMs);
  rig.settle();
  CHECK(rig.source_at(then, 0) == "old");
  CHECK(rig.source_at(recent) == std::string(1000, ' ') + "4950");
}

TEST_CASE("turning the history off discards it, and turning it on begins another") {
  Keeper rig;
  rig.program("old");
  rig.set("first", numbers(10'000));
  const Milliseconds then = rig.pass(kSecondMs);
  rig.set("first", 1);
  rig.program("new");
  rig.pass(kSecondMs);
  rig.store->set_history_limits(GENERATE(HistoryLimits{0, kMib}, HistoryLimits{30, 0}));
  rig.set("first", 2);
  rig.settle();
  CHECK(rig.count("history") + rig.count("nodes") + rig.extent().bytes == 0);
  CHECK(rig.first_at(rig.pass(kSecondMs)) == "?");
  rig.store->set_history_limits(rig.limits);
  rig.settle();
  const Milliseconds later = rig.pass(kSecondMs);
  rig.set("first", 3);
  rig.pass(kSecondMs);
  CHECK(rig.first_at(then) == "?");
  CHECK(rig.source_at(then) == "?");
  CHECK(rig.first_at(later) == describe(2));
}

TEST_CASE("the file remembers its limits") {
  Keeper rig({365, 7 * kMib});
  rig.settle();
  rig.close();
  CHECK(Store(rig.path, {}, rig.log).history_limits() == HistoryLimits{365, 7 * kMib});
}

TEST_CASE("a clock that is set back loses no moment, and keeps them in order") {
  Keeper rig;
  const Milliseconds start = rig.time;
  rig.set("first", 1);
  rig.pass(10 * kDayMs);
  rig.set("first", 2);
  rig.pass(kSecondMs);
  rig.set("first", 3);
  rig.pass(kSecondMs);
  rig.time = start + kMinuteMs;
  if (GENERATE(false, true)) {
    rig.reopen();
  }
  rig.set("first", 4);
  rig.pass(kSecondMs);
  CHECK(rig.first_at(start + kSecondMs) == describe(1));
  CHECK(rig.first_at(start + kMinuteMs - 1) == describe(2));
  CHECK(rig.first_at(start + kMinuteMs) == describe(3));
  CHECK(rig.first_at(rig.time) == describe(4));
}

TEST_CASE("the history gives way to a world that nears its limit") {
  Keeper rig;
  const DiskGauge gauge = rig.store->disk_gauge(4 * kMib);
  for (Int count = 0; count < 3000; ++count) {
    rig.set("first", std::string(1900, 'x') + std::to_string(count));
    rig.pass(kSecondMs);
  }
  CHECK(rig.extent().bytes > kMib);
  CHECK(rig.used_bytes() < 5 * kMib / 2);
  CHECK(gauge.measure().bytes > 7 * kMib / 2);
}

}  // namespace
}  // namespace mood::store_test
