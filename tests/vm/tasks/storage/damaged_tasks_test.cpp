// A stored task can be well formed and still wrong, as after an edit to a tree's tasks.moo. The MOO
// cases that restart are run with one stored value changed at random.
#include "db/store/rows/task_source.h"
#include "tests/support/catch.h"
#include "tests/support/random_values.h"
#include "tests/support/test_vm.h"
#include "tests/vm/moo_cases.h"

namespace mood::testing {
namespace {

class Damager : public TaskSink {
 public:
  explicit Damager(std::uint64_t seed) : random_(seed) {}

  TaskSink& before(TaskSink& next) {
    next_ = &next;
    return *this;
  }

  void put_record(const StoredRecord& sound) override {
    StoredRecord record = sound;
    maybe_damage({&record.value});
    next_->put_record(record);
  }

  void put_task(const StoredTask& sound) override {
    // Damage can make a loop endless, and with it the restarts.
    constexpr int kMostTasks = 100;
    if (++tasks_ > kMostTasks) {
      return;
    }
    StoredTask task = sound;
    std::vector<Value*> values = {&task.wake_value, &task.local, &task.details, &task.notes};
    for (StoredFrame& frame : task.frames) {
      values.insert(values.end(), {&frame.self, &frame.definer});
      values.push_back(&frame.variables[random_.below(frame.variables.size())].value);
      for (Value& operand : frame.operands) {
        values.push_back(&operand);
      }
      if (frame.continuation) {
        values.push_back(&frame.continuation->state);
      }
    }
    maybe_damage(values);
    next_->put_task(task);
  }

  bool has_damaged() const { return has_damaged_; }

 private:
  void maybe_damage(const std::vector<Value*>& values) {
    if (!has_damaged_ && random_.below(3) == 0) {
      has_damaged_ = true;
      Value& victim = *values[random_.below(values.size())];
      victim = damaged(victim);
    }
  }

  Value damaged(const Value& value) {
    if (value.is(Type::List) && value.is_true() && random_.below(8) != 0) {
      std::vector<Value> items(value.as_list().begin(), value.as_list().end());
      Value& item = items[random_.below(items.size())];
      item = damaged(item);
      return list_copying(items);
    }
    if (value.is(Type::Map) && value.is_true() && random_.below(8) != 0) {
      const MapEntry& entry = value.as_map().entries()[random_.below(value.as_map().size())];
      Value map = value;
      map_exchange(map, entry.key, damaged(entry.value), Text());
      return map;
    }
    return random_.below(2) == 0 ? Value(random_.below(6)) : random_.value(1);
  }

  test::RandomValues random_;
  TaskSink* next_ = nullptr;
  int tasks_ = 0;
  bool has_damaged_ = false;
};

// Returns whether anything was damaged.
bool run_damaged(const MooCase& moo_case, std::uint64_t seed) {
  INFO(moo_case.title << ", seed " << seed);
  Damager damager(seed);
  TestVm vm({.stored = true,
             .intercept_tasks = [&](TaskSink& sink) -> TaskSink& { return damager.before(sink); }});
  vm.run(moo_case.code);
  vm.restart();
  REQUIRE(vm.run("suspend(1); return 1 + 1;") == "=> 2");
  return damager.has_damaged();
}

TEST_CASE("whatever a damaged stored task does, other tasks go on") {
  std::uint64_t seed = 0;
  int damaged = 0;
  for (const std::string name :
       {"stored_frames", "task_channels", "task_joins", "task_scopes", "task_sizes"}) {
    for (const MooCase& moo_case : read_cases("vm/cases/" + name + ".moo")) {
      if (moo_case.code.find("restart_soon(") != std::string::npos) {
        for (int round = 0; round < 5; ++round) {
          damaged += run_damaged(moo_case, ++seed) ? 1 : 0;
        }
      }
    }
  }
  CHECK(damaged > 0);
}

// Makes each stored task wait for scope 7.
struct WaitChanger : TaskSink {
  void put_record(const StoredRecord& record) override { next->put_record(record); }
  void put_task(const StoredTask& sound) override {
    StoredTask task = sound;
    const Value cases = Value::list_of({Value::list_of({3, 7, 0})});
    task.details = map_of({{"wait", Value::list_of({4, cases})}});
    next->put_task(task);
  }

  TaskSink* next = nullptr;
};

TEST_CASE("a stored task that waits for a scope that it never opened is set aside") {
  WaitChanger changer;
  TestVm vm({.stored = true, .intercept_tasks = [&](TaskSink& sink) -> TaskSink& {
               changer.next = &sink;
               return changer;
             }});
  vm.start("suspend(1);");
  vm.restart();
  vm.advance(2);
  REQUIRE(vm.logged.size() == 1);
  CHECK(vm.logged[0].find("its scope is missing or damaged") != std::string::npos);
}

// Drops one stored task, or takes away its frames.
struct OwnerSpoiler : TaskSink {
  void put_record(const StoredRecord& record) override { next->put_record(record); }
  void put_task(const StoredTask& sound) override {
    if (sound.id != owner) {
      next->put_task(sound);
    } else if (!drops) {
      next->put_task({.id = owner});
    }
  }

  Int owner = 0;
  bool drops = false;
  TaskSink* next = nullptr;
};

TEST_CASE("no child outlives a scope whose task was dropped, or was unreadable and is killed") {
  OwnerSpoiler spoiler;
  spoiler.drops = GENERATE(true, false);
  TestVm vm({.stored = true, .intercept_tasks = [&](TaskSink& sink) -> TaskSink& {
               spoiler.next = &sink;
               return spoiler;
             }});
  spoiler.owner = vm.start(
                        "task_scope(); channel_create(); fork (600) endfork "
                        "fork (0) suspend(); endfork suspend();")
                      .id;
  vm.advance(1);
  vm.restart();
  vm.advance(1);
  if (!spoiler.drops) {
    CHECK(vm.scheduler().list_tasks().size() == 2);
    REQUIRE(vm.scheduler().kill(spoiler.owner));
    vm.advance(1);
  }
  vm.restart();
  const SchedulerStatus status = vm.scheduler().status();
  CHECK(vm.scheduler().list_tasks().empty());
  CHECK(status.scopes == 0);
  CHECK(status.channels == 0);
}

}  // namespace
}  // namespace mood::testing
