// The scheduler as its owner sees it. It never blocks and knows no sockets:
//
//   for (;;) {
//     scheduler.run_slice();
//     ...hand what changed to the store, then wait for events, for next_due() at most...
//   }
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "vm/interpreter/interpreter.h"
#include "vm/tasks/running/pool_settings.h"
#include "vm/tasks/state/connections.h"
#include "vm/tasks/state/reports.h"
#include "vm/tasks/state/task_options.h"

namespace mood {

class Random;
class TaskSink;
class TaskSource;
struct MemoryCap;
struct SchedulerInternals;
struct StoredRecord;
struct StoredTask;

class Scheduler {
 public:
  struct Needs {
    World& world;
    ServerOptions& options;
    const BuiltinTable& builtins;
    Interpreter& interpreter;  // It needs host(), so it is constructed after the scheduler.
    const Clock& clock;
    Random& random;
    Log& log;
  };

  Scheduler(const Needs& needs, PoolSettings pool);
  ~Scheduler();

  TaskHost& host();
  // Null for nobody.
  void set_audience(Audience* audience);
  // At first there is none. Call it between tasks.
  void set_memory_cap(MemoryCap cap);

  // Runs ready input, tasks and finalizers for about a millisecond.
  void run_slice();
  // How long until run_slice() has work: 0 if it has now, nothing if only an event can bring any.
  std::optional<Microseconds> next_due() const;
  // Blocks until one of the pool's jobs has finished, for an owner with no event loop. False if
  // there is none.
  bool await_job();
  // Makes run_slice() return after the turn in progress.
  void end_slice();

  // The source gets a turn, the least served first. Asking twice is harmless.
  void input_ready(InputSource& source);
  // Call this before destroying a source, which may be during its own turn.
  void withdraw(InputSource& source);

  // Each of these starts a task, and runs it until it ends or first waits. Runs never nest, so a
  // builtin that wants one uses defer().
  TaskResult run_task(Invocation invocation, TaskOptions options = {});
  // Calls target:(verb)(@args). If there is no such verb, it is as if one had returned 0.
  TaskResult run_verb(const Value& target, std::string_view verb, Value args, ObjId player,
                      Value argstr = "", TaskOptions options = {});
  // For what Interpreter::compile_eval() made.
  TaskResult run_program(const Ref<Routine>& routine, ObjId programmer, ObjId player,
                         TaskOptions options = {});

  Int new_task_id();
  // 0 between tasks.
  Int running_task_id() const;
  // Does this before the next turn, when no task is running. A rollback does not take it back.
  void defer(std::function<void()> action);
  // Commits what was done to the world outside any task.
  void commit();

  // For a builtin to return. If it is Suspended, then `ticket` has been set; before that, any
  // `abandoned` that was owed has been called.
  Result wait_for(const Call& call, ExternalWait wait, WaitTicket& ticket);
  bool is_waiting(WaitTicket ticket) const;
  // Ends the wait, and the task takes its turn. False if the wait was already over.
  bool wake(WaitTicket ticket, Outcome outcome);
  // The same, but runs the task here and now: between tasks only.
  bool wake_and_run(WaitTicket ticket, Outcome outcome);

  SchedulerStatus status() const;
  // The soonest due first.
  std::vector<TaskSummary> list_tasks(std::size_t limit = SIZE_MAX) const;
  // Between tasks. False if there is no such task.
  bool kill(Int id);
  // The same for all that list_tasks() shows as this owner's. Returns how many those were.
  std::size_t kill_tasks_of(ObjId owner);
  // How long a group of changes took to reach the disk, for scheduler_stats().
  void note_commit_latency(Microseconds latency);

  // These take over the tasks of a dump or a store, once every builtin has been added.
  void restore(const std::vector<StoredTask>& tasks, const std::vector<StoredRecord>& records);
  TaskSink& task_sink();
  TaskSource& task_source();

 private:
  friend SchedulerInternals& internals_of(Scheduler& scheduler);

  std::unique_ptr<SchedulerInternals> parts_;
};

}  // namespace mood
