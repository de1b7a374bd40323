// A task that is waiting when its world changes dialect goes on in the new one.
#include <string>
#include <vector>

#include "db/dialect/dialect.h"
#include "db/store/rows/task_source.h"
#include "tests/support/catch.h"
#include "tests/support/test_vm.h"

namespace mood::testing {
namespace {

// Keeps the tasks that one vm loads, instead of passing them on.
class TaskKeeper : public TaskSink {
 public:
  void put_record(const StoredRecord& /*record*/) override {}
  void put_task(const StoredTask& task) override { tasks.push_back(task); }

  std::vector<StoredTask> tasks;
};

// Runs `code` in one dialect until it waits, and the stored task in the other. Gives what the code
// puts in #1.seen.
std::string seen_after_change(const Dialect& from, const Dialect& to, const std::string& code) {
  TaskKeeper keeper;
  TestVm before({.stored = true,
                 .dialect = &from,
                 .intercept_tasks = [&](TaskSink& /*scheduler*/) -> TaskSink& { return keeper; }});
  before.start(code);
  before.restart();
  REQUIRE(keeper.tasks.size() == 1);

  TestVm after({.stored = true,
                .seed = 2,
                .dialect = &to,
                .intercept_tasks = [&](TaskSink& scheduler) -> TaskSink& {
                  scheduler.put_task(keeper.tasks[0]);
                  return scheduler;
                }});
  return after.run(R"(add_property(#1, "seen", {}, {player, ""}); suspend(10); return #1.seen;)");
}

TEST_CASE("a task keeps its wide integers and its booleans in an older dialect") {
  CHECK(seen_after_change(toaststunt_dialect(), lambdamoo_dialect(), R"(
          wide = 1 << 40;
          suspend(1);
          #1.seen = {wide, wide > 5, wide / 1024, wide + 1, true, MAP};)") ==
        "=> {1099511627776, 1, 1073741824, 1, true, 10}");
}

TEST_CASE("a loop that has begun goes on in a dialect that could not have begun it") {
  CHECK(seen_after_change(toaststunt_dialect(), lambdamoo_dialect(), R"(
          for i in [2147483646..2147483649]
            suspend(1);
            #1.seen = {@#1.seen, i};
          endfor)") == "=> {2147483646, 2147483647, 2147483648, 2147483649}");
  CHECK(seen_after_change(toaststunt_dialect(), lambdamoo_dialect(),
                          R"(for c in ("ab") suspend(1); #1.seen = c; endfor)") == R"(=> "b")");
}

TEST_CASE("a task keeps its own variables in a dialect that predefines or reserves their names") {
  const std::string use = "#1.seen = {map, e_file, true, 2147483647 + 1};";
  const std::string expected = "=> {5, 6, true, 2147483648}";
  CHECK(seen_after_change(lambdamoo_dialect(), toaststunt_dialect(),
                          "map = 5; e_file = 6; suspend(1);" + use) == expected);
  CHECK(seen_after_change(lambdamoo_dialect(), toaststunt_dialect(),
                          "map = 5; e_file = 6; fork (1)" + use + "endfork") == expected);
}

}  // namespace
}  // namespace mood::testing
