// Tasks that run out of memory, or out of seconds in the middle of a builtin.
#include <new>
#include <stdexcept>
#include <string>

#include "db/value/allocation.h"
#include "tests/support/catch.h"
#include "tests/support/test_vm.h"
#include "vm/runtime/builtin_table.h"
#include "vm/tasks/accounting/memory_watch.h"

namespace mood::testing {
namespace {

constexpr Int kUnit = 65'536;
constexpr Int kCap = 6400 * kUnit;

struct Gauge {
  Int used = 0;
  VirtualClock* clock = nullptr;
  Int kept = 0;  // Freed, but not yet handed back by the allocator.
};

// Stands in for the server's allocator, when it gives out memory that the process already holds.
Result reuse(Call& /*call*/, Int bytes) {
  note_allocation(0);
  allocation_meter.live += bytes;
  allocation_meter.live_blocks += bytes;
  return {};
}

Result keep(Gauge& gauge, Call& call, Int bytes) {
  Result result = reuse(call, bytes);
  gauge.used += bytes;
  gauge.clock->advance(1);
  return result;
}

Result fail_to_allocate(Call& /*call*/, bool is_too_long) {
  if (is_too_long) {
    throw std::length_error("too long");
  }
  throw std::bad_alloc();
}

class CappedVm : public TestVm {
 public:
  explicit CappedVm(Int used, Int kept = 0) : gauge_{used, &clock(), kept} {
    vm().builtins().add<keep>(gauge_, "keep(bytes)", "");
    vm().builtins().add<reuse>("reuse(bytes)", "");
    vm().builtins().add<fail_to_allocate>("fail_to_allocate(is_too_long)", "");
    scheduler().set_memory_cap(
        {kCap, [this] { return gauge_.used + gauge_.kept; }, [this] { gauge_.kept = 0; }});
  }

  Int used() const { return gauge_.used; }
  void litter(Int bytes) { gauge_.used += bytes; }
  // Frees memory between tasks, and lets the watch see that.
  void free(Int bytes) {
    gauge_.used -= bytes;
    clock().advance(1);
    run("return 1;");
  }
  ObjId new_owner() { return start("return create(#1);", kWizard).value.as_obj(); }
  bool grows(ObjId owner, Int bytes) {
    return start("keep(" + std::to_string(bytes) + ");", owner).returned();
  }
  // The same, but a task that is stopped gives back what it took, as a real one does.
  bool grows_or_frees(ObjId owner, Int bytes) {
    const auto give_back = [this, bytes](const TaskResult& result) {
      if (!result.returned()) {
        gauge_.used -= bytes;
        allocation_meter.live -= bytes;
      }
    };
    return start("keep(" + std::to_string(bytes) + ");", owner, {.on_end = give_back}).returned();
  }

 private:
  Gauge gauge_;
};

TEST_CASE("a failed allocation ends its task alone, and rolls it back") {
  CappedVm vm(0);
  const std::string is_too_long = GENERATE("0", "1");
  CHECK(vm.run(R"(
    fork t (0)
      #2.name = "spoiled";
      try eval("fail_to_allocate()" +
               is_too_long + R"();"); finally #1.name = "ran"; endtry
    endfork
    return {wait_task(t), #2.name == "spoiled", #1.name == "ran"};)") ==
        R"(=> {{"aborted", "memory"}, 0, 0})");
}

TEST_CASE("one run may add a quarter of the cap, and no more") {
  CappedVm vm(0);
  CHECK(vm.run("keep(1600 * 65536); suspend(0); keep(1600 * 65536); suspend(0);") == "=> 0");
  CHECK(vm.start("keep(1601 * 65536); suspend(0);").ending == Ending::Memory);
  CHECK(vm.start("keep(1601 * 65536); while (1) endwhile").ending == Ending::Memory);
}

TEST_CASE("over the cap, only the owner whose tasks keep growing is stopped") {
  CappedVm vm(kCap + 1);
  CHECK(vm.grows(kProgrammer, 40 * kUnit));
  CHECK(vm.grows(kProgrammer, 40 * kUnit));
  const TaskResult stopped = vm.start("keep(40 * 65536); create(#1);", kProgrammer);
  CHECK(stopped.ending == Ending::Memory);
  CHECK(stopped.traceback.as_list()[0].view() ==
        "Task ran out of memory: #" + std::to_string(number(kProgrammer)) +
            " may take no more beyond the server's cap of 400 MiB");
  CHECK(vm.run("return max_object();", kProgrammer) == "=> #6");
  const std::string forks = "try fork (0) endfork except (E_QUOTA) return 0; endtry return 1;";
  CHECK(vm.run(forks, kProgrammer) == "=> 0");
  CHECK(vm.run(forks, kWizard) == "=> 1");
  CHECK(vm.grows(kWizard, 40 * kUnit));
  CHECK(vm.grows(vm.new_owner(), 40 * kUnit));

  vm.free(1000 * kUnit);
  CHECK(vm.run(forks, kProgrammer) == "=> 1");
}

TEST_CASE("growth is caught wherever a task holds on to it") {
  CappedVm vm(kCap + 1);
  const std::string hold = GENERATE("suspend(0);", "return 1;", "raise(E_PERM);", "commit();");
  CHECK(vm.start("keep(101 * 65536);" + hold, kProgrammer).ending == Ending::Memory);
}

TEST_CASE("a run may take more than its owner's allowance if it gives that back") {
  CappedVm vm(kCap + 1);
  CHECK(vm.run("keep(300 * 65536); for i in [1..5000] endfor keep(-300 * 65536); return 7;",
               kProgrammer) == "=> 7");
}

TEST_CASE("memory that is reused is charged, though the process does not grow") {
  CappedVm vm(kCap + 1);
  REQUIRE(vm.run("return 1;") == "=> 1");
  vm.litter(200 * kUnit);
  CHECK(vm.start("reuse(60 * 65536);", kProgrammer).returned());
  CHECK(vm.start("reuse(60 * 65536);", kProgrammer).ending == Ending::Memory);
}

TEST_CASE("a dip under the cap brings no new allowance, but a real fall does") {
  CappedVm vm(kCap + 1);
  REQUIRE(vm.grows(kProgrammer, 90 * kUnit));
  const bool is_real = GENERATE(false, true);
  const Int fall = (is_real ? 400 : 100) * kUnit;
  vm.free(fall);
  CHECK(vm.grows(kProgrammer, fall - 91 * kUnit));
  CHECK(vm.grows(kProgrammer, 50 * kUnit) == is_real);
}

TEST_CASE("a hook uses up its programmer's allowance, and not its callers'") {
  CappedVm vm(kCap + 1);
  REQUIRE(vm.run(R"(
    add_verb(create(#1), {player, "rxd", "hook"}, {"this", "none", "this"});
    return set_verb_code(#7, 1, {"keep(40 * 65536);"});)",
                 kProgrammer) == "=> {}");
  CHECK(vm.start("#7:hook();", kWizard).returned());
  CHECK(vm.start("#7:hook();", kWizard).returned());
  CHECK(vm.start("#7:hook();", kWizard).ending == Ending::Memory);
  CHECK_FALSE(vm.grows(kProgrammer, 40 * kUnit));
  CHECK(vm.grows(kWizard, 190 * kUnit));
}

TEST_CASE("however many owners use their allowances, there is room for the next and for wizards") {
  CappedVm vm(kCap + 1);
  for (int owners = 0; owners < 30; ++owners) {
    const ObjId owner = vm.new_owner();
    CHECK(vm.grows(owner, 16'384));
    for (Int step = 64 * kUnit; step > 16'384; step /= 2) {
      while (vm.grows_or_frees(owner, step)) {
      }
    }
  }
  CHECK(vm.used() < kCap + kCap / 8);
  CHECK(vm.grows(kWizard, 150 * kUnit));
}

TEST_CASE("restarts do not add an allowance each") {
  Int used = kCap + 1;
  for (int restarts = 0; restarts < 30; ++restarts) {
    CappedVm vm(used);
    while (vm.grows_or_frees(kProgrammer, 4 * kUnit)) {
    }
    used = vm.used();
  }
  CHECK(used > kCap + kCap / 64);
  CHECK(used < kCap + kCap / 8);
}

TEST_CASE("an owner who has been stopped can clean up") {
  CappedVm vm(kCap + 1);
  REQUIRE(vm.run("create(#1); keep(99 * 65536);", kProgrammer) == "=> 0");
  CHECK_FALSE(vm.grows_or_frees(kProgrammer, 50 * kUnit));
  // The undo log takes memory until the run commits.
  CHECK(vm.start("keep(50 * 65536); recycle(#7);", kProgrammer).returned());
}

TEST_CASE("far over the cap, an owner may still add a trifle") {
  CappedVm vm(2 * kCap);
  CHECK(vm.run("keep(30000); fork (0) endfork suspend(0);", kProgrammer) == "=> 0");
  CHECK_FALSE(vm.grows(kProgrammer, 30'000));
  CHECK(vm.grows(kWizard, 100 * kUnit));
}

TEST_CASE("a large block is refused before it is taken, and its task is rolled back") {
  CappedVm vm(kCap + kCap / 8);
  const std::string edit =
      GENERATE("#7.p = #7.p + big;", "#7.q = {@#7.q, @wide};", "#7.q = listappend(#7.q, 1);");
  REQUIRE(vm.run(R"(
    big = "x";
    wide = {1};
    for i in [1..20] big = big + big; endfor
    for i in [1..16] wide = {@wide, @wide}; endfor
    create(#1).r = 1;
    for each in ({{"big", big}, {"wide", wide}, {"p", "old"}, {"q", {7}}})
      add_property(#7, each[1], each[2], {player, "rw"});
    endfor)") == "=> 0");
  CHECK(vm.start(R"(big = #7.big; wide = #7.wide; #7.p = "a" + "b"; #7.q = wide; )" + edit,
                 kProgrammer)
            .ending == Ending::Memory);
  CHECK(vm.run("return {#7.p, #7.q};") == R"(=> {"old", {7}})");
}

TEST_CASE("no builtin gives a value past the size limits") {
  TestVm vm;
  const std::string call = GENERATE("callers()", "scope_wait()", "verbs(#7)");
  CAPTURE(call);
  REQUIRE(vm.run(R"(
    name = "x";
    for i in [1..23] name = name + name; endfor
    add_verb(create(#1), {player, "rxd", "*"}, {"this", "none", "this"});
    for i in [1..8] add_verb(#7, {player, "r", name}, {"this", "none", "this"}); endfor
    return set_verb_code(#7, 1, {
      "if (args[1] > 0) return this:(verb)(args[1] - 1); endif",
      "task_scope(); for i in [1..9] fork (0) return verb; endfork endfor",
      "return length()" +
                 call + R"();"});)") == "=> {}");
  CHECK(vm.run("fork t (0) #7:(verb_info(#7, 2)[3])(9); endfork return wait_task(t);") ==
        R"(=> {"aborted", "seconds"})");
}

TEST_CASE("an error's details leave out a stack that is past the size limits") {
  TestVm vm;
  CHECK(vm.run(R"(
    name = "x";
    for i in [1..23] name = name + name; endfor
    add_verb(create(#1), {player, "rxd", "*"}, {"this", "none", "this"});
    set_verb_code(#7, 1, {"args[1] ? this:(verb)(args[1] - 1) | raise(E_PERM, \"no\", 5);"});
    try #7:(name)(9); except error (ANY) return error; endtry)") == R"(=> {E_PERM, "no", 5, {}})");
}

TEST_CASE("no task is stopped for memory that is free, but that the allocator still holds") {
  CappedVm vm(0, 2 * kCap);
  const std::string action = GENERATE("create(#1);", "suspend(0);", "fork (0) endfork");
  CHECK(vm.run("keep(1000 * 65536); " + action + " return 1;") == "=> 1");
}

TEST_CASE("a long builtin stops when the task's seconds are gone") {
  TestVm vm;
  const std::string call = GENERATE(R"(strsub(s, ",", ";"))", R"(explode(s, ","))",
                                    "parse_json(json)", "generate_json(items)");
  // The fork begins a fresh batch of ticks, so the interpreter does not look at the clock first.
  CHECK(vm.run(R"(
    s = "1,";
    for i in [1..13] s = s + s; endfor
    json = "[" + s + "1]";
    items = parse_json(json);
    fork t (0) spend(10); return length()" +
               call + R"(); endfork
    return wait_task(t);)") == R"(=> {"aborted", "seconds"})");
}

TEST_CASE("the clock is read every few operations of any kind that can take long") {
  TestVm vm;
  const std::string operation = GENERATE("map[key];", "for item in (map) endfor", "#2.contents;",
                                         "`#1:(key)() ! ANY';", "{@items, 1};");
  CHECK(vm.run(R"(
    key = "x";
    for i in [1..13] key = key + key; endfor
    map = [key -> 1];
    items = {1, 2};
    fork t (0) spend(10); for i in [1..100] )" +
               operation + R"( endfor endfork
    return wait_task(t);)") == R"(=> {"aborted", "seconds"})");
}

TEST_CASE("a change to many descendants that runs out of seconds is undone whole") {
  TestVm vm;
  const std::string change = GENERATE("chparent(#8, #1)", "recycle(#7)", "recycle(#8)");
  REQUIRE(vm.run(R"(
    create(create(#1));
    for i in [1..400] add_property(#7, tostr("p", i), i, {#3, "r"}); endfor
    for i in [1..400] create(#8).p1 = -i; endfor)") == "=> 0");
  CHECK(vm.run("fork t (0) spend(10); " + change + R"(; endfork
    return {wait_task(t), parent(#8), length(children(#8)), #9.p1, #408.p1, #408.p400};)") ==
        R"(=> {{"aborted", "seconds"}, #7, 400, -1, -400, 400})");
}

}  // namespace
}  // namespace mood::testing
