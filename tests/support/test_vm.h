// A small world on the real scheduler and virtual time, for tests of MOO code.
//
// #0 is the system object, with $nothing and $server_options; #1 a fertile root; #2 a room; #3 the
// wizard; #4 a programmer; #5 $server_options; #6 a plain player. Its code has more builtins:
//
//   told()                    takes the traceback lines that players have been sent
//   logged()                  takes the log's entries
//   spend(seconds)            lets that time pass inside the running task
//   restart_soon([downtime])  stops and starts the vm when this task next waits
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "db/diagnostics/log.h"
#include "db/world/world.h"
#include "vm/platform/clocks.h"
#include "vm/platform/randomness.h"
#include "vm/vm.h"

namespace mood {
class Store;
class TaskSink;
}  // namespace mood

namespace mood::testing {

constexpr ObjId kWizard{3};
constexpr ObjId kProgrammer{4};

struct TestVmOptions {
  // Keeps the world in a real store, as restart() needs.
  bool stored = false;
  std::uint64_t seed = 1;
  std::size_t threads = 0;
  Policy policy;
  StringMode strings = StringMode::Bytes;
  const Dialect* dialect = &toaststunt_dialect();
  // Called at each start, to add a test's own builtins.
  std::function<void(Vm&)> equip;
  // Gives what is to take the stored tasks at each start, and pass them on to the scheduler.
  std::function<TaskSink&(TaskSink& scheduler)> intercept_tasks;
};

class TestVm : private Log, private Audience {
 public:
  explicit TestVm(TestVmOptions options = {});
  ~TestVm() override;

  World& world() { return *world_; }
  Vm& vm() { return *vm_; }
  Scheduler& scheduler() { return vm_->scheduler(); }
  VirtualClock& clock() { return clock_; }

  // Runs the statements until they end or first wait. Throws if they do not compile.
  TaskResult start(std::string_view code, ObjId programmer = kWizard, TaskOptions options = {});
  // Runs them to their end, however long they wait. The answer is "=> " and the result's literal,
  // "!! " with the error's code and message, "!! " and why the task stopped, or "(still waiting)".
  std::string run(std::string_view code, ObjId programmer = kWizard);
  void advance(double seconds);
  // Writes what has changed to the store.
  void flush();
  // Values from before must be gone by now.
  void restart(double downtime_seconds = 0);

  std::vector<std::string> told;
  std::vector<std::string> logged;
  std::optional<double> wanted_downtime;

 private:
  void write(Severity severity, std::string_view message) override;
  void tell(ObjId player, std::string_view line) override;
  void boot();

  TestVmOptions options_;
  VirtualClock clock_;
  SeededRandom random_;
  std::filesystem::path directory_;
  std::string answer_;
  std::unique_ptr<Store> store_;
  std::unique_ptr<World> world_;
  std::unique_ptr<Vm> vm_;
};

}  // namespace mood::testing
