// Channels' messages and scopes' outcomes have a record each, so that a commit costs what changed.
#include <algorithm>
#include <map>
#include <random>
#include <string>
#include <utility>
#include <vector>

#include "db/store/rows/task_source.h"
#include "db/value/list.h"
#include "db/value/print.h"
#include "tests/support/catch.h"
#include "tests/support/test_vm.h"

namespace mood::testing {
namespace {

// Stands in for the store.
struct Ledger final : TaskChanges {
  void put_record(const StoredRecord& record) override {
    records[{record.kind, record.id}] = record.value;
    weight += record.value.weight();
    ++writes;
  }
  void erase_record(std::string_view kind, Int id) override {
    records.erase({std::string(kind), id});
    ++writes;
  }
  void put_task(const StoredTask& task) override {
    tasks[task.id] = task;
    ++writes;
  }
  void erase_task(Int id) override {
    tasks.erase(id);
    ++writes;
  }

  // Returns how many rows were written or erased.
  std::size_t take_from(TestVm& vm) {
    writes = 0;
    weight = 0;
    const std::size_t promised = vm.scheduler().task_source().change_count();
    vm.scheduler().task_source().take_changes(*this);
    CHECK(promised + strays == writes);
    CHECK(vm.scheduler().task_source().change_count() == 0);
    strays = 0;
    return writes;
  }

  // Whether a new store would be given just what this one has come to hold.
  bool equals_all_of(TestVm& vm) const {
    Ledger fresh;
    vm.scheduler().task_source().put_all(fresh);
    const auto is_same_record = [](const auto& left, const auto& right) {
      // A scope is not stored again when it gets a child, since the child's row says so.
      return left.first == right.first &&
             (left.first.first == "scope" || to_literal(left.second) == to_literal(right.second));
    };
    const auto is_same_id = [](const auto& left, const auto& right) {
      return left.first == right.first;
    };
    return std::ranges::equal(fresh.records, records, is_same_record) &&
           std::ranges::equal(fresh.tasks, tasks, is_same_id);
  }

  void load_into(TestVm& vm, unsigned seed = 1) const {
    std::vector<StoredRecord> shuffled;
    shuffled.reserve(records.size());
    for (const auto& [key, value] : records) {
      shuffled.push_back({key.first, key.second, value});
    }
    std::ranges::shuffle(shuffled, std::mt19937(seed));
    std::vector<StoredTask> all;
    all.reserve(tasks.size());
    for (const auto& [id, task] : tasks) {
      all.push_back(task);
    }
    vm.scheduler().restore(all, shuffled);
  }

  std::ptrdiff_t count(const std::string& kind) const {
    return std::ranges::count(records, kind, [](const auto& entry) { return entry.first.first; });
  }

  // Moves the parts into their holder's record, the only one, as older worlds have them.
  void fold(const std::string& kind, const std::string& holder, std::size_t field) {
    Value parts = Value::list_of();
    for (const auto& [key, value] : records) {
      if (key.first == kind) {
        const List& items = value.as_list();
        list_append(parts, items.size() == 2 ? items[1] : list_copying(items.items().subspan(1)));
      }
    }
    list_exchange(records.lower_bound({holder, 0})->second, field, parts);
    std::erase_if(records, [&](const auto& entry) { return entry.first.first == kind; });
  }

  std::map<std::pair<std::string, Int>, Value> records;
  std::map<Int, StoredTask> tasks;
  std::size_t writes = 0;
  std::size_t weight = 0;
  std::size_t strays = 0;  // How many records the next take_from() is to erase unannounced.
};

constexpr std::size_t kSmallRecordsWeight = 1000;
constexpr std::string_view kFillChannel =
    "c = channel_create(10000); for i in [1..10000] channel_send(c, i); endfor ";
constexpr std::string_view kDrainChannel =
    "{c} = channels(); all = {}; while ((m = channel_recv(c, 0))[1] == \"value\") all = {@all, "
    "m[2]}; yin(); "
    "endwhile return {length(all), all[1], all[$], all == sort(all), m};";

TEST_CASE("a change to a full channel writes one message") {
  TestVm vm;
  Ledger ledger;
  vm.run(kFillChannel);
  ledger.take_from(vm);
  CHECK(ledger.count("message") == 10'000);
  CHECK(vm.run("{c} = channels(); channel_recv(c); return channel_send(c, 10001);") ==
        R"(=> {"sent"})");
  CHECK(ledger.take_from(vm) == 3);
  CHECK(ledger.weight < kSmallRecordsWeight);
  vm.run("{c} = channels(); channel_close(c);");
  CHECK(ledger.take_from(vm) == 1);

  TestVm next;
  ledger.load_into(next);
  CHECK(ledger.take_from(next) == 0);
  CHECK(next.run(kDrainChannel) == R"(=> {10000, 2, 10001, 1, {"closed"}})");
  ledger.take_from(next);
  CHECK(ledger.records.size() == 1);  // The counter of channel ids.
}

TEST_CASE("a closed channel of 10,000 messages survives restarts in a real store") {
  TestVm vm({.stored = true});
  vm.run(std::string(kFillChannel) + "channel_close(c);");
  vm.restart();
  vm.run("{c} = channels(); for i in [1..100] channel_recv(c); endfor");
  vm.restart();
  CHECK(vm.run(kDrainChannel) == R"(=> {9900, 101, 10000, 1, {"closed"}})");
  vm.restart();
  CHECK(vm.run("return channels();") == "=> {}");
  CHECK(vm.logged.empty());
}

TEST_CASE("a message that comes and goes, or is rolled back, is never written") {
  TestVm vm;
  Ledger ledger;
  vm.run("channel_create(5);");
  ledger.take_from(vm);
  vm.run("{c} = channels(); for i in [1..99] channel_send(c, i); channel_recv(c); endfor");
  CHECK(ledger.take_from(vm) == 1);
  vm.run("{c} = channels(); channel_send(c, 1); channel_send(c, 2);");
  ledger.take_from(vm);
  vm.run("{c} = channels(); channel_send(c, 3);");
  const auto before = ledger.records;
  vm.run(
      "{c} = channels(); channel_send(c, 4); channel_close(c); for i in [1..5] channel_recv(c); "
      "endfor "
      "rollback();");
  CHECK(ledger.take_from(vm) == 2);
  CHECK(ledger.records.size() == before.size() + 1);
  TestVm next;
  ledger.load_into(next);
  CHECK(next.run(kDrainChannel) == R"(=> {3, 1, 3, 1, {"timeout"}})");
}

constexpr std::string_view kScopeOwner =
    "task_scope(); channel_send(c = channel_create(2), 1); fork (50) return 0; endfork "
    "for i in [1..500] fork (0) return i; endfork endfor "
    "while (suspend()) endwhile rows = scope_wait(); channel_send(c, 2); suspend(); "
    "return {length(rows), rows[1][2], rows[501][2], channel_recv(c), channel_recv(c)};";

std::string finish_scope(TestVm& vm, Int owner) {
  const std::string id = std::to_string(owner);
  return vm.run("resume(" + id + "); suspend(99); resume(" + id + "); return wait_task(" + id +
                ")[2];");
}

constexpr std::string_view kScopeReport =
    R"(=> {501, {"returned", 0}, {"returned", 500}, {"value", 1}, {"value", 2}})";

TEST_CASE("a child's end writes one outcome, and a scope's end erases all that it held") {
  TestVm vm;
  Ledger ledger;
  const Int owner = vm.start(kScopeOwner).id;
  vm.advance(1);
  ledger.take_from(vm);
  CHECK(ledger.count("outcome") == 500);
  vm.run("kill_task(" + std::to_string(owner) + "); rollback();");
  ledger.take_from(vm);
  CHECK(ledger.weight < kSmallRecordsWeight);
  vm.advance(60);
  CHECK(ledger.take_from(vm) == 3);  // The child, its outcome and the scope.
  CHECK(ledger.weight < kSmallRecordsWeight);

  TestVm next({.seed = 2});
  ledger.load_into(next);
  CHECK(finish_scope(next, owner) == kScopeReport);
  ledger.take_from(next);
  CHECK(ledger.records.size() == 1);
  CHECK(ledger.tasks.empty());
}

TEST_CASE("messages and outcomes that are stored within their holders load, and get records") {
  TestVm vm;
  Ledger ledger;
  const Int owner = vm.start(kScopeOwner).id;
  vm.advance(1);
  ledger.take_from(vm);
  ledger.fold("message", "channel", 3);
  ledger.fold("outcome", "scope", 10);

  TestVm next({.seed = 2});
  ledger.load_into(next);
  if (GENERATE(true, false)) {
    CHECK(finish_scope(next, owner) == kScopeReport);
    ledger.take_from(next);
    CHECK(ledger.records.size() == 1);
    return;
  }
  ledger.take_from(next);
  CHECK(ledger.count("message") == 1);
  CHECK(ledger.count("outcome") == 500);
  TestVm last({.seed = 3});
  ledger.load_into(last);
  CHECK(finish_scope(last, owner) == kScopeReport);
}

TEST_CASE("the messages of a deleted channel are erased, and those of a damaged one are kept") {
  TestVm vm;
  Ledger ledger;
  vm.run("for i in [1..3] channel_send(channel_create(1), i); endfor");
  ledger.take_from(vm);
  const Int first = ledger.records.begin()->first.second;
  ledger.records.erase({"channel", first});
  ledger.records.at({"channel", first + 1}) = "damaged";
  ledger.tasks[7] = {.id = 7};  // With no frames, it cannot be restored.
  TestVm next;
  ledger.load_into(next);
  CHECK(next.logged.size() == 2);
  CHECK(next.run("return {length(channels()), channel_recv(channels()[1])};") ==
        R"(=> {1, {"value", 3}})");
  ledger.strays = 1;
  ledger.take_from(next);
  REQUIRE(ledger.count("message") == 1);
  CHECK(to_literal(ledger.records.at({"message", 2})) ==
        to_literal(Value::list_of({first + 1, 2})));
  CHECK(ledger.equals_all_of(next));
}

// Adds the records that a world with small ids has for timers that lost selects and are long due.
void add_small_timers(Ledger& ledger, Int count) {
  constexpr double kLongAgo = 1e9;
  for (Int id = 1; id <= count; ++id) {
    ledger.records[{"channel", id}] =
        Value::list_of({kProgrammer, 0, 1, Value::list_of(), 0, 1, kLongAgo, 0});
  }
  ledger.records[{"last_channel", 0}] = count;
}

TEST_CASE("a world that is full of dropped timers recovers, and its small ids keep their meaning") {
  Ledger ledger;
  add_small_timers(ledger, 10'000);
  TestVm vm;
  ledger.load_into(vm);
  vm.run(R"(add_property(#0, "kept", 4321, {#3, "r"});)");
  CHECK(vm.run("return channel_create() > 10000;", kProgrammer) == "=> 1");
  ledger.take_from(vm);
  CHECK(ledger.count("channel") < 100);

  TestVm next;
  ledger.load_into(next);
  CHECK(
      next.run("return {channel_recv(4321), channel_recv(10000), `channel_recv(10001) ! ANY'};") ==
      R"(=> {{"value", 1000000000.0}, {"closed"}, E_INVARG})");
}

TEST_CASE("timers whose small ids the world holds by chance leave room for new channels") {
  Ledger ledger;
  add_small_timers(ledger, 10'000);
  TestVm vm;
  ledger.load_into(vm);
  vm.run(R"(x = {}; for i in [1..10000] x = {@x, i}; endfor add_property(#0, "x", x, {#3, ""});)");
  CHECK(vm.run("channel_create(); return length(channels());", kProgrammer) == "=> 10001");
}

TEST_CASE("no new scope ends a channel whose own scope was deleted") {
  TestVm vm;
  Ledger ledger;
  vm.start("task_scope(); channel_create(); suspend();");
  ledger.take_from(vm);
  ledger.tasks.clear();
  ledger.records.erase({"scope", 1});
  TestVm next;
  ledger.load_into(next);
  next.run("task_scope();");
  CHECK(next.run("return length(channels());") == "=> 1");
}

TEST_CASE("a parent's kept outcomes are not rebuilt at a wake, and a new one replaces one item") {
  constexpr std::size_t kKeptField = 8;
  TestVm vm;
  Ledger ledger;
  const Int parent = vm.start(
                           "ids = {}; for i in [1..1003] "
                           "fork t (i > 990 ? i - 980 | 0) return i; endfork ids = {@ids, t}; "
                           "endfor while (!suspend(1)) endwhile "
                           "return {`wait_task(ids[3]) ! ANY', wait_task(ids[4])[2], "
                           "wait_task(ids[$])[2]};")
                         .id;
  const auto kept_after = [&](double seconds) {
    vm.advance(seconds);
    ledger.take_from(vm);
    return ledger.tasks.at(parent).notes.as_list()[kKeptField];
  };
  const Value early = kept_after(2.5);
  CHECK(kept_after(2).shares(early));
  const Value before = kept_after(18);
  const Value after = kept_after(1);
  REQUIRE(after.as_list().size() == 1000);
  int replaced = 0;
  for (std::size_t index = 0; index < after.as_list().size(); ++index) {
    replaced += after.as_list()[index].shares(before.as_list()[index]) ? 0 : 1;
  }
  CHECK(replaced == 1);

  TestVm next({.seed = 2});
  ledger.load_into(next);
  const std::string id = std::to_string(parent);
  CHECK(next.run("resume(" + id + ", 1); return wait_task(" + id + ")[2];") ==
        "=> {E_INVARG, 4, 1003}");
}

TEST_CASE("after random work on channels and scopes, the records are what the scheduler holds") {
  const unsigned seed = GENERATE(range(1U, 9U));
  INFO("seed " << seed);
  std::mt19937 random(seed);
  const std::vector<std::string> steps{
      "channel_send(ch, random(999), 0);",
      "channel_send(ch, random(999), 0);",
      "channel_recv(ch, 0);",
      "random(9) == 1 && channel_close(ch);",
      "ch = channel_create(4);",
      "task_scope();",
      "fork t (random(9)) return random(999); endfork",
      "suspend(random(5));",
      "`scope_wait(random(5) - 1) ! E_INVARG';",
      "random(5) == 1 && rollback();",
      "(q = queued_tasks()) && random(3) == 1 && kill_task(q[random($)][1]);"};
  TestVm vm({.seed = seed});
  Ledger ledger;
  vm.run(R"(add_property($server_options, "max_scope_children", 3, {#3, "r"});)");
  for (int round = 0; round < 60; ++round) {
    std::string code = "ch = channels() ? channels()[random($)] | channel_create(4);";
    for (int step = 0; step < 20; ++step) {
      code += "try " + steps[random() % steps.size()] + " except (E_QUOTA) endtry ";
    }
    vm.start(code);
    vm.advance(static_cast<double>(random() % 3));
    if (random() % 2 == 0) {
      ledger.take_from(vm);
      CHECK(ledger.equals_all_of(vm));
    }
  }
  ledger.take_from(vm);
  TestVm copy({.seed = seed + 100});
  ledger.load_into(copy, seed);
  CHECK(copy.logged.empty());
  const std::string drain =
      "all = {}; for ch in (channels()) channel_close(ch); "
      "while ((m = channel_recv(ch))[1] == \"value\") all = {@all, {ch, m[2]}}; endwhile endfor "
      "while (q = queued_tasks()) kill_task(q[1][1]); endwhile return all;";
  CHECK(copy.run(drain) == vm.run(drain));
  ledger.take_from(copy);
  CHECK(ledger.records.size() == 1);
  CHECK(ledger.tasks.empty());
}

}  // namespace
}  // namespace mood::testing
