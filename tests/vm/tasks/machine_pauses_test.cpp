// Time during which the machine does not run the server is charged to no task.
#include <optional>

#include "tests/support/catch.h"
#include "tests/support/test_vm.h"
#include "vm/runtime/builtin_table.h"

namespace mood::testing {
namespace {

Result stand_still(std::optional<TestVm>& test, Call& /*call*/, Int seconds) {
  if (test) {
    test->clock().pause(seconds * kMicrosecondsPerSecond);
  }
  return {};
}

// Gives MOO code stand_still(seconds), which pauses the machine inside the running task.
TestVm& make_pausable(std::optional<TestVm>& test) {
  return test.emplace(TestVmOptions{.equip = [&test](Vm& vm) {
    vm.builtins().add<stand_still>(test, "stand_still(seconds)", "Pauses the machine.");
  }});
}

TEST_CASE("a pause takes none of a task's seconds, and is no lag") {
  std::optional<TestVm> test;
  TestVm& vm = make_pausable(test);
  CHECK(vm.run("began = time(); stand_still(60); for i in [1..9000] endfor "
               "return {time() - began, seconds_left(), sort({2, 1})};") == "=> {60, 5, {1, 2}}");
  CHECK(vm.logged.empty());
  CHECK(vm.run("stand_still(60); spend(6); for i in [1..9000] endfor") == "!! seconds");
}

TEST_CASE("a pause is in none of the times that are reported") {
  std::optional<TestVm> test;
  CHECK(make_pausable(test).run(R"(
    stand_still(60); spend(2);
    running = task_info(task_id())["seconds"];
    suspend(0);
    return {toint(running), toint(task_info(task_id())["seconds"]),
            toint(finished_tasks()[$]["time"]), toint(scheduler_stats()["verbs"][1]["seconds"])};
  )") == "=> {2, 2, 2, 2}");
}

TEST_CASE("a pause does not cost a programmer their share of the turns") {
  std::optional<TestVm> test;
  TestVm& vm = make_pausable(test);
  vm.run(R"(add_property(#0, "turns", 0, {#3, "rw"});)");
  vm.start("suspend(0); stand_still(60); suspend(0); $turns = -$turns;", kProgrammer);
  vm.start("while ($turns >= 0) $turns = $turns + 1; spend(0.1); suspend(0); endwhile");
  vm.advance(100);
  CHECK(vm.run("return $turns < 0 && $turns > -5;") == "=> 1");
}

}  // namespace
}  // namespace mood::testing
