// The scheduler as its owner uses it: input, outside waits, the pool and storage.
#include <deque>
#include <future>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>

#include "db/store/rows/task_source.h"
#include "db/value/print.h"
#include "tests/support/catch.h"
#include "tests/support/test_vm.h"
#include "vm/runtime/blocking_job.h"
#include "vm/runtime/builtin_table.h"
#include "vm/tasks/virtual_time.h"

namespace mood::testing {
namespace {

// Each line is a program, and each turn is noted in `turns`.
struct Typist final : InputSource {
  Typist(TestVm& test, std::string& shared_turns, char initial)
      : vm(test), turns(shared_turns), name(initial) {}

  void type(std::size_t count, const std::string& line) {
    lines.insert(lines.end(), count, line);
    vm.scheduler().input_ready(*this);
  }
  bool serve() override {
    turns += name;
    vm.start(lines.front());
    lines.pop_front();
    return !lines.empty();
  }

  TestVm& vm;
  std::string& turns;
  char name;
  std::deque<std::string> lines;
};

TEST_CASE("light typists take turns, and a heavy one waits for them") {
  TestVm vm;
  std::string turns;
  Typist heavy(vm, turns, 'H');
  Typist first(vm, turns, 'a');
  Typist second(vm, turns, 'b');
  heavy.type(2, "spend(1);");
  first.type(3, "");
  second.type(3, "");
  vm.advance(10);
  CHECK(turns == "HabababH");
}

TEST_CASE("input waits for no backlog of tasks, and starves none") {
  TestVm vm;
  vm.start("for i in [1..500] fork (0) spend(0.001); endfork endfor");
  vm.scheduler().run_slice();
  std::string turns;
  Typist typist(vm, turns, 'a');
  typist.type(100, "spend(0.001);");
  vm.scheduler().run_slice();
  CHECK(turns == "a");
  while (turns.size() < 50) {
    vm.scheduler().run_slice();
  }
  CHECK(vm.scheduler().status().created == 500 - 50);
  vm.scheduler().withdraw(typist);
}

TEST_CASE("a task does not overtake input that was there before it") {
  TestVm vm;
  std::string turns;
  Typist slow(vm, turns, 's');
  Typist earlier(vm, turns, 'e');
  slow.type(1, "spend(1); suspend(0); #2.name = #2.name + \" task\";");
  earlier.type(1, R"(#2.name = "input";)");
  CHECK(vm.run("suspend(5); return #2.name;") == R"(=> "input task")");
}

TEST_CASE("light input can be served alone, ahead of tasks and of whoever last took long") {
  TestVm vm;
  std::string turns;
  Typist heavy(vm, turns, 'H');
  Typist light(vm, turns, 'a');
  heavy.type(1, "fork (0) endfork spend(1);");
  vm.scheduler().run_slice();
  heavy.type(1, "");
  light.type(2, "");
  vm.scheduler().serve_light_input();
  CHECK(turns == "Haa");
  CHECK(vm.scheduler().status().created == 1);
  vm.advance(10);
  CHECK(turns == "HaaH");
}

TEST_CASE("a source may go away during its own turn") {
  struct Leaver final : InputSource {
    bool serve() override {
      scheduler->withdraw(*this);
      owner->reset();
      return true;
    }
    Scheduler* scheduler = nullptr;
    std::unique_ptr<Leaver>* owner = nullptr;
  };
  TestVm vm;
  auto leaver = std::make_unique<Leaver>();
  leaver->scheduler = &vm.scheduler();
  leaver->owner = &leaver;
  vm.scheduler().input_ready(*leaver);
  vm.scheduler().run_slice();
  CHECK(leaver == nullptr);
  CHECK_FALSE(vm.scheduler().next_due().has_value());
}

TEST_CASE("the scheduler sleeps until its next task, and an unwatched timer does not wake it") {
  TestVm vm;
  vm.start("timer_channel(1, 1); fork (0) suspend(); endfork");
  vm.scheduler().run_slice();
  CHECK_FALSE(vm.scheduler().next_due().has_value());
  vm.start("fork (7) endfork");
  CHECK(vm.scheduler().next_due() == 7 * kMicrosecondsPerSecond);
}

TEST_CASE("virtual time gives up on a task that never lets it pass") {
  TestVm vm;
  vm.start("while (1) suspend(0); endwhile");
  CHECK_FALSE(advance_virtual_time(vm.scheduler(), vm.clock(), 1, {}, 5));
}

TEST_CASE("an operator can list and kill tasks") {
  TestVm vm;
  const Int sleeper = vm.start("fork (5)\nendfork\nsuspend();", kProgrammer).id;
  const std::vector<TaskSummary> tasks = vm.scheduler().list_tasks();
  REQUIRE(tasks.size() == 2);
  CHECK(tasks[0].state == "created");
  CHECK(tasks[1].id == sleeper);
  CHECK(tasks[1].owner == kProgrammer);
  CHECK(tasks[1].line == 3);
  CHECK(tasks[1].waiting_for == "resume");
  CHECK(vm.scheduler().kill(sleeper));
  CHECK_FALSE(vm.scheduler().kill(sleeper));
}

TEST_CASE("a short list has the soonest due of all programmers, and the status counts the rest") {
  TestVm vm;
  vm.start("for delay in ({9, 2, 0, 7})\nfork (delay)\nendfork\nendfor", kProgrammer);
  vm.start("for delay in ({8, 0, 2, 1})\nfork (delay)\nendfork\nendfor\ntask_recv(5);");
  std::string owners;
  for (const TaskSummary& task : vm.scheduler().list_tasks(6)) {
    owners += to_literal(task.owner);
  }
  CHECK(owners == "#4#3#3#4#3#3");
  CHECK(vm.scheduler().list_tasks(0).empty());
  const SchedulerStatus status = vm.scheduler().status();
  CHECK(status.created == 8);
  CHECK(status.waiting == 1);
  CHECK(status.ready == 2);
}

struct Outside {
  Scheduler* scheduler = nullptr;
  WaitTicket ticket;
  int abandoned = 0;
};

Result ask(Outside& outside, Call& call) {
  return outside.scheduler->wait_for(call,
                                     {.timeout_seconds = 10,
                                      .at_timeout = Raised(Error::Quota),
                                      .abandoned = [&outside] { ++outside.abandoned; }},
                                     outside.ticket);
}

Result answer(Outside& outside, Call& /*call*/) {
  return outside.scheduler->wake(outside.ticket, Value("answer"));
}

TEST_CASE("an outside wait ends once, and its owner hears if that was not by its answer") {
  const auto [action, result, abandoned] = GENERATE(table<std::string, std::string, int>({
      {"answer(); answer();", R"({"returned", "answer"})", 0},
      {"", R"({"returned", E_QUOTA})", 1},
      {"kill_task(t); answer();", R"({"aborted", "killed"})", 1},
      {"cancel_task(t); answer();", R"({"returned", E_INTRPT})", 1},
      {"fork (0) kill_task(t); rollback(); endfork suspend(1); answer();",
       R"({"returned", "answer"})", 0},
      {"fork (0) answer(); rollback(); endfork", R"({"returned", "answer"})", 0},
      {"restart_soon();", R"({"returned", E_INTRPT})", 0},
  }));
  INFO(action);
  Outside outside;
  TestVm vm({.stored = true, .equip = [&outside](Vm& booted) {
               outside.scheduler = &booted.scheduler();
               booted.builtins().add<ask>(outside, "ask()", "");
               booted.builtins().add<answer>(outside, "answer()", "");
             }});
  CHECK(vm.run("fork t (0) return `ask() ! ANY'; endfork suspend(0);" + action +
               " return wait_task(t);") == "=> " + result);
  CHECK(outside.abandoned == abandoned);
}

// Its jobs finish when they are interrupted, or the gate is opened.
struct Gate {
  void open() {
    if (!std::exchange(is_open, true)) {
      opener.set_value();
    }
  }

  std::promise<void> opener;
  std::shared_future<void> opened = opener.get_future();
  bool is_open = false;
};

Result behind_gate(Gate& gate, Call& call, Int number) {
  return call.run_blocking({.work = [opened = gate.opened, number]() -> BlockingJob::Finish {
                              opened.wait();
                              if (number < 0) {
                                throw std::runtime_error("negative");
                              }
                              return [number] { return Value(number); };
                            },
                            .interrupt = [&gate] { gate.open(); }});
}

TEST_CASE("the pool's jobs") {
  Gate gate;
  TestVm vm({.threads = 2});
  vm.vm().builtins().add<behind_gate>(gate, "behind_gate(number)", "");

  SECTION("leave the scheduler running, and wake their tasks") {
    vm.start("#2.name = tostr(behind_gate(1), behind_gate(2));");
    CHECK(to_literal(vm.start("return {queued_tasks()[1][2], threads()};").value) ==
          R"({"behind_gate", {1}})");
    gate.open();
    CHECK(vm.run("suspend(1); return #2.name;") == R"(=> "12")");
  }
  SECTION("are interrupted by a kill") {
    CHECK(vm.run("fork t (0) behind_gate(1); endfork suspend(0); kill_task(t);"
                 "suspend(1); return threads();") == "=> {}");
  }
  SECTION("are interrupted by a cancellation") {
    CHECK(vm.run("fork t (0) return `behind_gate(1) ! ANY'; endfork suspend(0);"
                 "cancel_task(t); suspend(1); return {wait_task(t)[2], threads()};") ==
          "=> {E_INTRPT, {}}");
  }
  SECTION("are bounded") {
    CHECK(vm.run("for i in [1..21] fork (0) behind_gate(i); endfork endfor suspend(0);"
                 "behind_gate(0);")
              .starts_with("!! E_QUOTA"));
  }
  SECTION("turn an exception into an error") {
    gate.open();
    CHECK(vm.run("behind_gate(-1);") == "!! E_INVARG negative");
  }
  SECTION("still run when the pool is sized to nothing") {
    gate.open();
    CHECK(vm.run(R"(thread_pool("INIT", "MAIN", 0); return behind_gate(3);)") == "=> 3");
  }
}

struct Shelf final : TaskChanges {
  void put_record(const StoredRecord& /*record*/) override { ++writes; }
  void erase_record(std::string_view /*kind*/, Int /*id*/) override { ++writes; }
  void put_task(const StoredTask& task) override {
    tasks[task.id] = task;
    ++writes;
  }
  void erase_task(Int id) override {
    tasks.erase(id);
    ++writes;
  }

  std::map<Int, StoredTask> tasks;
  int writes = 0;
};

TEST_CASE("only tasks that are still there, and have changed, are written") {
  TestVm vm;
  Shelf shelf;
  TaskSource& source = vm.scheduler().task_source();
  vm.run("task_scope(); for i in [1..10] fork (0) suspend(1); endfork endfor scope_wait();");
  CHECK(source.change_count() == 0);

  vm.start("fork t (0) endfork fork t (50) endfork for i in [1..9] suspend(1); endfor");
  vm.advance(3);
  source.take_changes(shelf);
  CHECK(shelf.writes == 2);
  for (const auto& [id, task] : shelf.tasks) {
    CHECK_FALSE(task.details.is_true());  // A textdump can hold these.
  }
  vm.advance(3);
  source.take_changes(shelf);
  CHECK(shelf.writes == 3);
  vm.advance(100);
  source.take_changes(shelf);
  CHECK(shelf.tasks.empty());
}

TEST_CASE("a stored task that cannot be restored is logged, and kept until it is killed") {
  TestVm vm;
  Shelf shelf;
  TaskSource& source = vm.scheduler().task_source();
  const Int id = vm.start("suspend(5);").id;
  source.take_changes(shelf);
  vm.scheduler().kill(id);
  StoredTask damaged = shelf.tasks.at(id);
  source.take_changes(shelf);
  if (GENERATE(true, false)) {
    damaged.frames[0].source = "if (";
  } else {
    damaged.notes = Value::list_of({"nonsense"});
  }
  shelf.tasks[id] = damaged;

  vm.scheduler().restore({damaged}, {});
  vm.advance(10);
  source.take_changes(shelf);
  CHECK(vm.logged.back().starts_with("cannot restore task " + std::to_string(id)));
  CHECK(shelf.tasks.contains(id));
  CHECK(vm.run("return kill_task(" + std::to_string(id) + ");") == "=> 0");
  source.take_changes(shelf);
  CHECK(shelf.tasks.empty());
}

}  // namespace
}  // namespace mood::testing
