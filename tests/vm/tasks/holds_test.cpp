// Held tasks, the counting of deaths, and killing an owner's tasks in slices.
#include <memory>
#include <string>

#include "db/store/rows/task_source.h"
#include "db/value/print.h"
#include "tests/support/catch.h"
#include "tests/support/test_vm.h"
#include "vm/runtime/builtin_table.h"
#include "vm/tasks/state/activity.h"

namespace mood::testing {
namespace {

Result release_held(Scheduler& scheduler, Call& /*call*/, Int id) {
  return scheduler.release(id);
}

// A stored world with #0.trace for its tasks to write to, and release(id) as a builtin.
struct HoldingVm : TestVm {
  HoldingVm()
      : TestVm({.stored = true, .equip = [](Vm& made) {
                  made.builtins().add<release_held>(made.scheduler(), "release(id)", "");
                }}) {
    run(R"(add_property(#0, "trace", {}, {#3, "rw"});)");
  }

  // Runs the code and its forks until they wait, restarts with all held, and returns its task's id.
  std::string hold(const std::string& code) {
    const Int id = start(code).id;
    advance(0.001);
    restart();
    scheduler().hold_suspects(Value(), nullptr);
    scheduler().hold_all_tasks();
    return std::to_string(id);
  }
  std::string trace() { return run("suspend(0.001); return $trace;"); }
};

TEST_CASE("held tasks are not written, and run in their order when released") {
  HoldingVm vm;
  vm.hold("for i in ({3, 1, 9, 2}) fork (i) $trace = {@$trace, i}; endfork endfor");
  vm.advance(5);
  CHECK(vm.scheduler().task_source().change_count() == 0);
  CHECK(vm.scheduler().status().held == 4);
  CHECK_FALSE(vm.scheduler().next_due());
  CHECK(vm.trace() == "=> {}");
  vm.start(R"(fork (2) $trace = {@$trace, "new"}; endfork)");
  CHECK(vm.scheduler().release_tasks_of(std::nullopt) == 4);
  CHECK(vm.trace() == "=> {1, 2, 3}");
  vm.advance(5);
  CHECK(vm.trace() == R"(=> {1, 2, 3, "new", 9})");
}

TEST_CASE("what wakes a held task is kept for its release") {
  const auto [wait, wake, answer] = GENERATE(table<std::string, std::string, std::string>({
      {"suspend()", "resume(id, 5);", "5"},
      {"task_recv(600)", "task_send(id, 5);", "{5}"},
      {"channel_recv(channel_create())", "channel_send(channels()[1], 5);", R"({"value", 5})"},
      {"channel_recv(timer_channel(1))[1]", "", R"("value")"},
      {"task_recv(1)", "", "{}"},
      {"`suspend() ! ANY'", "cancel_task(id);", "E_INTRPT"},
  }));
  HoldingVm vm;
  const std::string id = vm.hold("answer = " + wait + "; $trace = {answer};");
  CHECK(vm.run("id = " + id + ";" + wake) == "=> 0");
  vm.advance(10);
  CHECK(vm.trace() == "=> {}");
  CHECK(vm.run("return release(" + id + ");") == "=> 1");
  CHECK(vm.trace() == "=> {" + answer + "}");
}

TEST_CASE("a rollback leaves a task held") {
  HoldingVm vm;
  const std::string id = vm.hold("suspend(1); $trace = {1};");
  const std::string builtin = GENERATE("kill_task", "resume", "cancel_task", "release");
  vm.start(builtin + "(" + id + "); rollback();");
  vm.advance(10);
  CHECK(vm.scheduler().why_held(std::stoi(id)) == HoldReason::Start);
  CHECK(vm.scheduler().status().held == 1);
  vm.scheduler().release_tasks_of(kWizard);
  CHECK(vm.trace() == "=> {1}");
}

TEST_CASE("a scope's deadline cancels its held children only once they are free") {
  HoldingVm vm;
  vm.hold(R"(task_scope(["timeout" -> 5]); fork (9) $trace = {"ran"}; endfork
             fork (0) suspend(); endfork suspend(20); $trace = {@$trace, @slice(scope_wait(), 2)};)");
  vm.advance(10);
  CHECK(vm.scheduler().status().held == 3);
  if (GENERATE(true, false)) {
    vm.scheduler().release_tasks_of(std::nullopt);
  } else {
    vm.restart();
    vm.scheduler().hold_suspects(Value(), nullptr);
  }
  vm.advance(20);
  CHECK(vm.trace() == R"(=> {{"aborted", "cancelled"}, {"aborted", "cancelled"}})");
}

// A world that keeps its counts of deaths across restarts, as a server does.
class MortalVm {
 public:
  MortalVm() { boot(false); }

  TestVm* operator->() { return &vm_; }

  // Restarts from the tasks as they are now, as if the server had been running this one.
  void die_running(Int id) {
    *activity_ = {.run = {.stage = Activity::Stage::Running, .task = static_cast<TaskId>(id)}};
    keep_counts();
    vm_.restart();
    boot(true);
  }

 private:
  void keep_counts() { counts_ = vm_.scheduler().take_death_counts().value_or(counts_); }
  void boot(bool has_died) {
    vm_.scheduler().hold_suspects(counts_, has_died ? activity_.get() : nullptr);
    vm_.scheduler().keep_activity_in(*activity_);
  }

  std::unique_ptr<Activity> activity_ = std::make_unique<Activity>();
  Value counts_;
  TestVm vm_{{.stored = true}};
};

TEST_CASE("deaths add up unless the task has run in a server that lived for ten minutes") {
  const auto [period, life, is_held] =
      GENERATE(table<int, int, bool>({{1, 590, true}, {1, 610, false}, {900, 610, true}}));
  MortalVm vm;
  const Int id = vm->start("while (1) suspend(" + std::to_string(period) + "); endwhile").id;
  vm.die_running(id);
  CHECK_FALSE(vm->scheduler().why_held(id));
  vm->advance(life);
  vm.die_running(id);
  CHECK((vm->scheduler().why_held(id) == HoldReason::Deaths) == is_held);
}

TEST_CASE("the lineage of a run leads to the stored task, however long the chain of forks") {
  Activity activity;
  TestVm vm({.stored = true});
  vm.scheduler().keep_activity_in(activity);
  vm.run(R"(add_verb(#0, {#3, "rxd", "chain"}, {"this", "none", "this"});
            set_verb_code(#0, "chain", {"fork (0) args[1] && $chain(args[1] - 1); endfork"});)");
  const Int id = vm.start("suspend(1); $chain(10000);").id;
  vm.flush();
  vm.advance(2);
  const std::vector<Suspect> lineage = activity.lineage();
  REQUIRE(lineage.size() == 2);
  CHECK(lineage[1] == Suspect{Suspect::Kind::Task, static_cast<TaskId>(id)});
}

TEST_CASE("an owner's tasks are killed a few in each slice, and none runs meanwhile") {
  HoldingVm vm;
  const Int sleeper = vm.start("suspend(); $trace = {1};", kProgrammer).id;
  vm.start("for i in [1..3500] fork (0) $trace = {2}; endfork endfor", kProgrammer);
  std::vector<std::size_t> counts;
  const auto note = [&counts](std::size_t count) { counts.push_back(count); };
  vm.scheduler().kill_tasks_of(kProgrammer, note);
  CHECK(counts.empty());
  CHECK(vm.scheduler().next_due() == 0);
  vm.start("`resume(" + std::to_string(sleeper) + ") ! ANY';");

  SECTION("a task that the owner starts later is spared") {
    vm.start("fork (0) $trace = {@$trace, 3}; endfork", kProgrammer);
    CHECK(vm.trace() == "=> {3}");
    CHECK(counts == std::vector<std::size_t>{3501});
  }
  SECTION("a second kill counts only what the first did not") {
    vm.start("fork (0) $trace = {3}; endfork", kProgrammer);
    vm.scheduler().kill_tasks_of(kProgrammer, note);
    CHECK(vm.trace() == "=> {}");
    CHECK(counts == std::vector<std::size_t>{3501, 1});
  }
  CHECK(vm.run("return queued_tasks();") == "=> {}");
}

}  // namespace
}  // namespace mood::testing
