// Large and widely held values: what a commit writes of them, and what a restart makes of them.
#include <random>

#include "db/journal/journal.h"
#include "db/store/snapshot.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "db/value/parts.h"
#include "db/value/str.h"
#include "db/world/creation.h"
#include "db/world/properties.h"
#include "db/world/property_definitions.h"
#include "db/world/verbs.h"
#include "db/world/waifs.h"
#include "tests/db/store/rig.h"
#include "tests/support/catch.h"

namespace mood::store_test {
namespace {

std::string letters(std::size_t count, unsigned seed) {
  std::mt19937 random(seed);
  std::string text(count, ' ');
  for (char& letter : text) {
    letter = static_cast<char>('a' + (random() % 26));
  }
  return text;
}

Value numbered_map(Int count) {
  Value map = Value::empty_map();
  for (Int key = 0; key < count; ++key) {
    map_exchange(map, key * 2, "value " + std::to_string(key), Text());
  }
  return map;
}

// The bytes of the nodes that the next commit writes.
Int bytes_written_by(const Rig& rig, const std::function<void()>& change) {
  REQUIRE(rig.store->drain());
  const std::string last = sql(rig.path, "SELECT ifnull(max(id), 0) FROM nodes");
  change();
  REQUIRE(rig.store->drain());
  return std::stoll(sql(rig.path,
                        "SELECT total(ifnull(length(bytes), length(nodes))) FROM nodes "
                        "WHERE id > " +
                            last));
}

void require_stored_as_in_memory(const Rig& rig) {
  REQUIRE(rig.store->drain());
  const Snapshot::Findings found = Snapshot(rig.path).check();
  REQUIRE(found.problems.empty());
  REQUIRE(found.edits.empty());
  const bool is_same = describe(*found.image.world) == describe(*rig.world);
  REQUIRE(is_same);
}

constexpr Int kFewLeavesBytes = 50'000;

void check_edit_is_cheap(Rig& rig, const std::function<void(Value&)>& edit) {
  const Int written = bytes_written_by(rig, [&] {
    Value value = rig.get("first");
    edit(value);
    rig.set("first", value);
  });
  CHECK(written > 0);
  CHECK(written < kFewLeavesBytes);
}

TEST_CASE("an edit to a large list writes only the leaves around it, after a restart too") {
  Rig rig;
  const bool is_uniform = GENERATE(false, true);
  rig.set("first", is_uniform ? list_copying(std::vector<Value>(200'000)) : numbers(200'000));
  for (int round = 0; round < 2; ++round) {
    check_edit_is_cheap(rig, [](Value& list) { list_exchange(list, 50'000, letters(9, 1)); });
    check_edit_is_cheap(rig, [](Value& list) { list_append(list, 1); });
    check_edit_is_cheap(rig, [](Value& list) { list_erase(list, 0); });
    check_edit_is_cheap(rig, [](Value& list) { list_insert(list, 70'000, "new"); });
    check_edit_is_cheap(rig, [](Value& list) { list = list_range(list.as_list(), 9, 190'000); });
    check_edit_is_cheap(rig, [](Value& list) {
      const Value tail = std::exchange(list, Value::list_of({"head"}));
      list_extend(list, tail.as_list());
      list_extend(list, list_range(tail.as_list(), 0, 10).as_list());
    });
    require_stored_as_in_memory(rig);
    rig.reopen();
    Value list = rig.get("first");
    list_extend(list, numbers(10'000).as_list());
    list_exchange(list, 50'000, 0);
    rig.set("first", list);
  }
}

TEST_CASE("an edit to a large string writes only the leaves around it") {
  Rig rig;
  rig.set("first", GENERATE(std::string(2'000'000, 'x'), letters(2'000'000, 1)));
  rig.reopen();
  check_edit_is_cheap(rig, [](Value& text) { str_replace(text, 1'000'000, 1, "!"); });
  check_edit_is_cheap(rig, [](Value& text) { str_replace(text, 500'000, 0, "longer"); });
  check_edit_is_cheap(rig, [](Value& text) { str_replace(text, 0, 9, ""); });
  check_edit_is_cheap(rig, [](Value& text) { str_append(text, "end"); });
  require_stored_as_in_memory(rig);
}

TEST_CASE("an edit to a large map writes only the leaves around it, though the map is sorted") {
  Rig rig;
  rig.set("first", numbered_map(50'000));
  rig.reopen();
  check_edit_is_cheap(rig, [](Value& map) { map_exchange(map, 4000, "changed", Text()); });
  check_edit_is_cheap(rig, [](Value& map) { map_exchange(map, 777, "new", Text()); });
  check_edit_is_cheap(rig, [](Value& map) { map_erase(map, 60'000, Text()); });
  rig.reopen();
  check_edit_is_cheap(rig, [](Value& map) { map_erase(map, 0, Text()); });
  require_stored_as_in_memory(rig);
}

TEST_CASE("a large value that is built afresh with a small difference reuses most of its leaves") {
  Rig rig;
  rig.set("first", letters(2'000'000, 1));
  check_edit_is_cheap(rig, [](Value& text) { text = concatenate("start", text.view()); });
}

TEST_CASE("what holds a large value is stored again without it") {
  Rig rig;
  const Value large = numbers(50'000);
  const Value waif = new_waif(*rig.world, kSystemObject, kSystemObject);
  const auto set_waif = [&](const Value& value) {
    set_waif_property(*rig.world, waif.as_waif(), Value("w").as_str(), kSystemObject, value);
  };
  rig.set("first", large);
  rig.tasks->put(forked_task(1, "x = 1;\n", large));
  CHECK(bytes_written_by(rig, [&] {
          rig.set("second", Value::list_of({1, large, waif}));
          set_waif(large);
          rig.tasks->put(forked_task(1, "x = 1;\n", large));
          rig.tasks->set_channel(1, map_of({{1, large}}));
          rename_property(*rig.world, rig.object(0), rig.world->symbols().intern("first"), "third");
        }) == 0);
  require_stored_as_in_memory(rig);
}

TEST_CASE("a value that many hold is stored once, over many commits, and loaded once") {
  Rig rig;
  const std::size_t size = GENERATE(40, 500, 5000, 500'000);
  constexpr Int kHolders = 200;
  {
    const Value text = letters(size, 1);
    for (Int count = 0; count < kHolders; ++count) {
      Object& object = create_object(*rig.world, kSystemObject, kSystemObject);
      set_builtin_property(*rig.world, object, Symbol::Name, text);
      set_property_value(*rig.world, object, rig.world->symbols().intern("first"), text);
      set_property_value(*rig.world, object, rig.world->symbols().intern("second"),
                         Value::list_of({count, text}));
      add_verb(*rig.world, object, {.names = text, .source = text});
      rig.tasks->put(forked_task(count, "", text));
      REQUIRE(rig.store->drain());
    }
  }
  rig.reopen();
  CHECK(std::filesystem::file_size(rig.path) < size + 600'000);
  const Value text = rig.object(2).name;
  CHECK(text.view() == letters(size, 1));
  CHECK(text.block().refs == (6 * kHolders) + 1);
}

TEST_CASE("what tasks have in common is stored once, until the last of them ends") {
  Rig rig;
  for (Int id = 0; id < 20; ++id) {
    rig.tasks->put(forked_task(id, "x = 1;\n", numbers(1000)));
    if (id == 9) {
      rig.reopen();
    }
  }
  rig.reopen();
  CHECK(sql(rig.path, "SELECT uses FROM node_uses") == "20,20,20");
  for (Int id = 0; id < 20; ++id) {
    CHECK(rig.count("nodes") == 3);
    rig.tasks->erase(id);
    REQUIRE(rig.store->drain());
  }
  CHECK(rig.count("nodes") + rig.count("node_uses") == 0);
}

TEST_CASE("a value whose nodes were deleted is written again when it is next stored") {
  Rig rig;
  const Value large = numbers(50'000);
  rig.set("first", large);
  REQUIRE(rig.store->drain());
  rig.set("first", 0);
  rig.settle();
  CHECK(rig.count("nodes") == 0);
  rig.set("second", large);
  require_stored_as_in_memory(rig);
}

TEST_CASE("a value that remembers the nodes of one file is stored whole in another") {
  const Value large = numbers(50'000);
  Rig one;
  Rig other;
  other.set("second", letters(500'000, 1));
  for (const Rig* rig : {&one, &other, &one}) {
    rig->set("first", large);
    require_stored_as_in_memory(*rig);
  }
}

TEST_CASE("lists that double themselves, or nest very deeply, stay small and are shared again") {
  constexpr int kLinks = 20'000;
  const int width = GENERATE(1, 2);
  Rig rig;
  Value chain = numbers(2000);
  for (int link = 0; link < kLinks; ++link) {
    chain = list_copying(std::vector<Value>(static_cast<std::size_t>(width), chain));
  }
  rig.set("first", std::move(chain));
  rig.reopen();
  const Value top = rig.get("first");
  CHECK(top.as_list()[0].shares(top.as_list().items().back()));
  const Value* link = &top;
  for (int count = 0; count < kLinks; ++count) {
    link = &link->as_list()[static_cast<std::size_t>(count % width)];
  }
  CHECK(link->as_list().size() == 2000);
  rig.set("first", 0);
  rig.settle();
  CHECK(rig.count("nodes") == 0);
}

TEST_CASE("a task with very many variables has a small row") {
  Rig rig(Durability::Process, StringMode::Utf8);
  StoredTask task = forked_task(5, "x = 1;\n");
  for (unsigned index = 0; index < 3000; ++index) {
    task.frames[0].variables.push_back({"v" + std::to_string(index), letters(index % 900, index)});
    task.frames[0].operands.emplace_back(-1.5 * index);
  }
  rig.tasks->put(task);
  task.sequence = 9;
  CHECK(bytes_written_by(rig, [&] { rig.tasks->put(task); }) == 0);
  rig.reopen();
  CHECK(rig.count("tasks WHERE body IS NULL") == 1);
  const bool is_same = describe(rig.tasks->all.at(5)) == describe(task);
  CHECK(is_same);
}

TEST_CASE("a group that is too large for memory is stored whole, and its garbage swept later") {
  Rig rig;
  rig.set("first", letters(20'000'000, 1));
  require_stored_as_in_memory(rig);
  CHECK(rig.count("nodes WHERE length(bytes) > 20480") == 0);
  rig.set("first", 0);
  rig.reopen();
  CHECK(rig.count("node_uses WHERE uses = 0") > 0);
  require_stored_as_in_memory(rig);
  rig.settle();
  CHECK(rig.count("nodes") == 0);
}

TEST_CASE("a huge group stores once what a value repeats") {
  Rig rig;
  constexpr std::size_t kMegabyte = 1'000'000;
  CHECK(bytes_written_by(rig, [&] { rig.set("first", std::string(40 * kMegabyte, 'x')); }) <
        18'000'000);
  check_edit_is_cheap(rig, [](Value& text) { str_replace(text, 30'000'000, 1, "!"); });
  require_stored_as_in_memory(rig);
  rig.set("first", 0);
  rig.settle();
  CHECK(rig.count("nodes") + rig.count("node_uses") == 0);
}

TEST_CASE("the log is emptied after a huge group, once the store is idle") {
  const Rig rig;
  rig.set("first", letters(20'000'000, 1));
  REQUIRE(rig.store->drain());
  CHECK(rig.store->last_huge_mark() == rig.store->durable());
  CHECK(rig.store->statistics().file_bytes < 1'000'000);
  rig.store->sweep();
  REQUIRE(rig.store->drain());
  CHECK(rig.store->statistics().file_bytes > 20'000'000);
}

TEST_CASE("tasks that end in a multitude stay ended, and new ones may take their ids") {
  constexpr Int kTasks = 45'000;
  Rig rig;
  const Value source = "x = 1;\n";
  for (Int id = 0; id < kTasks; ++id) {
    rig.tasks->put(forked_task(id, source));
  }
  REQUIRE(rig.store->drain());
  for (Int id = 1; id < kTasks; ++id) {
    rig.tasks->erase(id);
  }
  rig.reopen();
  CHECK(rig.tasks->all.size() == 1);
  rig.tasks->put(forked_task(kTasks - 1, source, "new"));
  rig.reopen();
  CHECK(rig.count("tasks") > 40'000);
  CHECK(rig.tasks->all.size() == 2);
  rig.settle();
  CHECK(sql(rig.path, "SELECT id FROM tasks ORDER BY id") == "0,44999");
  require_stored_as_in_memory(rig);
}

// Makes every kind of edit that a block's tree has to follow, in place and on copies.
class RandomEdits {
 public:
  explicit RandomEdits(unsigned seed) : random_(seed) {}

  std::size_t below(std::size_t limit) { return random_() % std::max<std::size_t>(limit, 1); }

  void edit(Value& value) {
    if (value.is(Type::Str)) {
      const std::size_t at = below(value.view().size() + 1);
      const std::string added = letters(span(), static_cast<unsigned>(random_()));
      below(4) == 0 ? str_append(value, added)
                    : str_replace(value, at, std::min(span(), value.view().size() - at), added);
    } else if (value.is(Type::List)) {
      edit_list(value);
    } else {
      edit_map(value);
    }
  }

 private:
  std::size_t span() { return below(8) == 0 ? below(20'000) : below(4); }

  Value item() {
    return below(3) == 0 ? Value(below(1000)) : letters(below(9) == 0 ? below(6000) : below(40), 1);
  }

  void edit_list(Value& list) {
    const std::size_t size = list.as_list().size();
    const std::size_t at = below(size);
    const std::size_t removed = std::min(span(), (size - at) / 2);
    switch (below(6)) {
      case 0:
        return list_append(list, item());
      case 1:
        return list_insert(list, at, item());
      case 2:
        list_exchange(list, at, item());
        return;
      case 3:
        list = list_range(list.as_list(), removed / 2, size - removed);
        return;
      case 4: {
        const Value tail = std::exchange(list, numbers(static_cast<Int>(span())));
        return list_extend(list, tail.as_list());
      }
      default:
        list_replace(list, at, removed, numbers(static_cast<Int>(span())).as_list().items());
    }
  }

  void edit_map(Value& map) {
    const std::size_t kind = below(5);
    for (std::size_t count = below(10) == 0 ? below(300) : 1; count > 0; --count) {
      const std::span<const MapEntry> entries = map.as_map().unordered_entries();
      if (kind == 0) {
        map.as_map().entries();
      } else if (kind == 1) {
        map_erase(map, Value(below(2) == 0 ? entries.front().key : entries.back().key), Text());
      } else if (kind == 2) {
        map_erase(map, below(33'000), Text());
      } else {
        map_exchange(map, below(33'000), item(), Text());
      }
    }
  }

  std::mt19937 random_;
};

TEST_CASE("after any edits, commits and restarts, the file has what memory has") {
  const unsigned seed = GENERATE(1U, 2U, 3U);
  RandomEdits random(seed);
  Rig rig;
  rig.set("first",
          Value::list_of({letters(600'000, seed), numbers(120'000), numbered_map(16'300)}));
  Value copy;
  for (int round = 0; round < 40; ++round) {
    Value whole = rig.get("first");
    rig.set("first", 0);
    rig.world->journal().commit();
    for (std::size_t count = random.below(12); count > 0; --count) {
      const std::size_t index = random.below(3);
      Value part = list_exchange(whole, index, 0);
      if (random.below(6) == 0) {
        copy = part;
      }
      random.edit(part);
      list_exchange(whole, index, std::move(part));
    }
    rig.set("first", std::move(whole));
    if (random.below(3) == 0) {
      rig.set("second", copy);
    }
    REQUIRE(rig.store->drain());
    if (round % 4 == 3) {
      require_stored_as_in_memory(rig);
    }
    if (random.below(10) == 0) {
      rig.reopen();
    }
  }
}

}  // namespace
}  // namespace mood::store_test
