#include <future>
#include <limits>

#include "db/journal/journal.h"
#include "db/store/snapshot.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "db/world/containment.h"
#include "db/world/creation.h"
#include "db/world/properties.h"
#include "db/world/waifs.h"
#include "tests/db/store/rig.h"
#include "tests/support/catch.h"

namespace mood::store_test {
namespace {

using namespace std::string_literals;

TEST_CASE("a property of any type comes back exactly after a restart") {
  Rig rig;
  for (const Value& value :
       {Value(std::numeric_limits<Int>::min()), Value(ObjId{-7}), Value(Error::Div), Value(-0.0),
        Value(3.0), Value(std::numeric_limits<double>::infinity()),
        Value(std::numeric_limits<double>::quiet_NaN()), Value::boolean(false), Value(""),
        Value("12"), Value("nul\0 \xff'; DROP TABLE slots"s), Value(std::string(50'000, 'x')),
        Value::list_of(), map_of({{"k", Value::list_of({1.5})}}), invalid_anon()}) {
    rig.set("first", value);
    rig.reopen();
    CHECK(describe(rig.get("first")) == describe(value));
  }
}

TEST_CASE("scalars are plain SQL values") {
  const Rig rig;
  rig.set("first", "text");
  rig.set("second", ObjId{1});
  REQUIRE(rig.store->drain());
  CHECK(sql(rig.path, "SELECT type || ' ' || quote(value) FROM slots WHERE name >= 'first'") ==
        "2 'text',1 1");
}

TEST_CASE("a world keeps its string mode") {
  Rig rig(Durability::Process, StringMode::Utf8);
  rig.set("first", map_of({{"k", "héllo"}}));
  rig.reopen();
  CHECK(rig.world->text().mode() == StringMode::Utf8);
  CHECK(rig.get("first").as_map().find("k")->view() == "héllo");
}

TEST_CASE("a waif and an anonymous object keep their identity, even in a cycle") {
  Rig rig;
  {
    const Value waif = new_waif(*rig.world, kSystemObject, kSystemObject);
    const Value anonymous = create_anonymous(*rig.world, kSystemObject, kSystemObject);
    REQUIRE(set_waif_property(*rig.world, waif.as_waif(), Value("w").as_str(), kSystemObject,
                              anonymous) == Error::None);
    set_property_value(*rig.world, *rig.world->find(anonymous),
                       rig.world->symbols().intern("first"), waif);
    rig.set("first", waif);
    rig.tasks->put(forked_task(1, "", Value::list_of({waif, anonymous})));
  }
  rig.reopen();
  const List& held = rig.tasks->all.at(1).frames[0].variables[0].value.as_list();
  CHECK(held[0].shares(rig.get("first")));
  CHECK(held[0].as_waif().properties.at(0).value.shares(held[1]));
  CHECK(rig.world->find(held[1])->slots.at(0).value.shares(held[0]));
  CHECK(rig.count("anonymous_objects") == 1);
}

TEST_CASE("every field of a task comes back") {
  StoredTask task = forked_task(77, "return f();\n", numbers(500));
  task.state = StoredTask::State::Interrupted;
  task.due.reset();
  task.wake_value = Error::Intrpt;
  task.waiting_for = "exec";
  task.local = map_of({{"k", 1}});
  task.max_depth = 50;
  task.details = map_of({{"scope", 3}});
  task.notes = Value::list_of({76});
  task.frames.push_back({.source = "suspend();\n",
                         .first_line = 9,
                         .resume = {ResumePoint::Kind::IndexStore, 300},
                         .operands = {1, Value::list_of({2.5})},
                         .self = ObjId{1},
                         .definer = ObjId{2},
                         .verb = "accept",
                         .verb_names = "acc*ept",
                         .receiver = ObjId{3},
                         .player = ObjId{4},
                         .programmer = ObjId{5},
                         .debug = false,
                         .threaded = false,
                         .continuation = StoredContinuation{"move", 3, Value::list_of({6})}});
  const StoredTask plain = forked_task(78, "x = 1;\n");
  Rig rig;
  rig.tasks->put(task);
  rig.tasks->put(plain);
  rig.reopen();
  CHECK(describe(rig.tasks->all.at(77)) == describe(task));
  CHECK(describe(rig.tasks->all.at(78)) == describe(plain));
}

TEST_CASE("a blank that reached a property's definer comes back as 0") {
  Rig rig;
  rig.set("first", GENERATE(Value::none(), Value::clear()));
  rig.reopen();
  CHECK(rig.get("first").is(Type::Int));
  CHECK(rig.get("first").as_int() == 0);
}

TEST_CASE("notes come back") {
  Rig rig;
  CHECK(rig.store->note("string_mode") == nullptr);
  rig.store->set_note("string_mode", "no clash");
  rig.reopen();
  CHECK(rig.store->note("string_mode")->view() == "no clash");
}

TEST_CASE("open connections come back once, the newest first, and each costs one row") {
  Rig rig;
  const FormerConnection first{ObjId{7}, kSystemObject};
  const FormerConnection second{ObjId{1}, ObjId{2}};
  rig.store->set_connection(1, first);
  rig.store->set_connection(2, first);
  rig.store->set_connection(3, second);
  REQUIRE(rig.store->drain());
  const std::uint64_t rows = rig.store->statistics().rows;
  rig.store->set_connection(2, std::nullopt);
  REQUIRE(rig.store->drain());
  CHECK(rig.store->statistics().rows == rows + 1);

  rig.reopen();
  rig.store->set_connection(1, second);
  CHECK(rig.store->take_former_connections() == std::vector{second, first});
  rig.reopen();
  CHECK(rig.store->take_former_connections() == std::vector{second});
}

TEST_CASE("a commit writes what changed, once") {
  const Rig rig;
  for (int step = 0; step < 1000; ++step) {
    rig.set("first", step);
    rig.world->journal().commit();
  }
  REQUIRE(rig.store->drain());
  CHECK(rig.store->statistics().rows == 1);
  move_object(*rig.world, rig.object(1), kSystemObject, 0, 0);
  REQUIRE(rig.store->drain());
  CHECK(rig.store->statistics().rows == 2);
}

TEST_CASE("with nothing changed, output need not wait") {
  const Rig rig;
  CHECK(rig.store->mark() == rig.store->durable());
  CHECK_FALSE(rig.store->is_awaited());
}

TEST_CASE("a mark becomes durable only with the changes before it") {
  Rig rig(GENERATE(Durability::Full, Durability::Process));
  rig.close();
  std::promise<Mark> announced;
  rig.options.on_durable = [&](Mark mark) { announced.set_value(mark); };
  rig.open();
  rig.set("first", 5);
  const Mark mark = rig.store->mark();
  CHECK(mark > rig.store->durable());
  CHECK(rig.store->is_awaited());
  rig.store->flush();
  CHECK(rig.store->mark() == mark);
  CHECK(announced.get_future().get() == mark);
  CHECK(sql(rig.path, "SELECT value FROM slots WHERE name = 'first'") == "5");
  rig.close();
}

TEST_CASE("a small awaited group that needs no sync is durable when flush returns") {
  const Rig rig(Durability::Process);
  rig.set("first", 1);
  REQUIRE(rig.store->drain());
  rig.set("first", 2);
  const Mark mark = rig.store->mark();
  rig.store->flush();
  CHECK(rig.store->durable() == mark);
}

TEST_CASE("a mark taken before a rollback still comes") {
  const Rig rig;
  rig.set("first", 5);
  const Mark mark = rig.store->mark();
  rig.world->journal().rollback();
  REQUIRE(rig.store->drain());
  CHECK(rig.store->durable() >= mark);
  CHECK(sql(rig.path, "SELECT value FROM slots WHERE name = 'first'") == "0");
}

TEST_CASE("the write-ahead log stays bounded, and shrinks again after a long read") {
  constexpr std::uint64_t kMegabyte = 1 << 20;
  const Rig rig;
  const auto write_megabytes = [&](int count) {
    for (int step = 0; step < count; ++step) {
      rig.set("first", std::string(kMegabyte, static_cast<char>(step)));
      REQUIRE(rig.store->drain());
    }
    return rig.store->statistics().wal_bytes;
  };
  CHECK(write_megabytes(20) < 7 * kMegabyte);
  {
    const Snapshot reader(rig.path);
    CHECK(write_megabytes(20) > 20 * kMegabyte);
  }
  CHECK(write_megabytes(10) <= 16 * kMegabyte);
}

}  // namespace
}  // namespace mood::store_test
