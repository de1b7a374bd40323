// Tasks that run out of memory, or out of seconds in the middle of a builtin.
#include <new>
#include <stdexcept>
#include <string>

#include "tests/support/catch.h"
#include "tests/support/test_vm.h"
#include "vm/runtime/builtin_table.h"
#include "vm/tasks/accounting/memory_watch.h"

namespace mood::testing {
namespace {

constexpr Int kCap = 6400;

struct Gauge {
  Int used = 0;
  VirtualClock* clock = nullptr;
  Int kept = 0;  // Freed, but not yet handed back by the allocator.
};

Result take_memory(Gauge& gauge, Call& /*call*/, Int bytes) {
  gauge.used += bytes;
  gauge.clock->advance(1);
  return {};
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
    vm().builtins().add<take_memory>(gauge_, "take_memory(bytes)", "");
    vm().builtins().add<fail_to_allocate>("fail_to_allocate(is_too_long)", "");
    scheduler().set_memory_cap(
        {kCap, [this] { return gauge_.used + gauge_.kept; }, [this] { gauge_.kept = 0; }});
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
  CHECK(vm.run("take_memory(1600); suspend(0); take_memory(1600); suspend(0);") == "=> 0");
  CHECK(vm.start("take_memory(1601); suspend(0);").ending == Ending::Memory);
  CHECK(vm.start("take_memory(1601); while (1) endwhile").ending == Ending::Memory);
}

TEST_CASE("over the cap, only the player whose tasks keep growing is stopped") {
  CappedVm vm(kCap + 1);
  const auto grow = [&](ObjId player) {
    return vm.start(R"(take_memory(40); create(#1);)", player).ending;
  };
  CHECK(grow(kProgrammer) == Ending::Returned);
  CHECK(grow(kProgrammer) == Ending::Returned);
  CHECK(grow(kProgrammer) == Ending::Memory);
  CHECK(vm.run("return max_object();", kProgrammer) == "=> #8");
  const std::string forks = "try fork (0) endfork except (E_QUOTA) return 0; endtry return 1;";
  CHECK(vm.run(forks, kProgrammer) == "=> 0");
  CHECK(vm.run(forks, kWizard) == "=> 1");
  CHECK(grow(kWizard) == Ending::Returned);

  CHECK(vm.run("take_memory(-1000);") == "=> 0");
  CHECK(vm.run(forks, kProgrammer) == "=> 1");
}

TEST_CASE("far over the cap, a player may still add a trifle") {
  CappedVm vm(2 * kCap);
  CHECK(vm.run("take_memory(25); fork (0) endfork suspend(0);") == "=> 0");
  CHECK(vm.start("take_memory(1); suspend(0);").ending == Ending::Memory);
}

TEST_CASE("no task is stopped for memory that is free, but that the allocator still holds") {
  CappedVm vm(0, 2 * kCap);
  const std::string action = GENERATE("create(#1);", "suspend(0);", "fork (0) endfork");
  CHECK(vm.run("take_memory(1000); " + action + " return 1;") == "=> 1");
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
