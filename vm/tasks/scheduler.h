// The scheduler as its owner sees it. It never blocks and knows no sockets:
//
//   for (;;) {
//     scheduler.run_slice();
//     ...hand what changed to the store, then wait for events, for next_due() at most...
//   }
//
// A *task* is one running piece of MOO code: a typed command, a verb that the server calls, or the
// body of a `fork`. Tasks run one at a time and are never pre-empted. A *run* is one stretch of a
// task's code, until it ends or waits. A *turn* is a run with its commit, or the handling of one
// typed line. A *slice* is about a millisecond of the scheduler's work.
//
// The scheduler's parts lie in six subfolders. Each includes only those listed before it:
//
//   state/       the Task itself, the table of tasks, transactions, time and settings
//   queue/       whose turn is next, among due tasks and among connections with input
//   waiting/     what tasks wait for: one another, channels, mailboxes and scopes
//   accounting/  budgets, limits, and what each run cost
//   running/     starts, suspends, resumes and ends tasks; the thread pool
//   storage/     saves and restores tasks; of the others, it includes only state/ and waiting/
//
// scheduler_internals.h wires the parts together, and virtual_time.h drives them on a virtual
// clock.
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
struct Activity;
struct DiskGauge;
struct MemoryCap;
struct SchedulerInternals;
struct StoredRecord;
struct StoredTask;
struct Suspect;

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

  // What the Interpreter calls in order to fork or suspend the running task.
  TaskHost& host();
  // Sets who is sent tracebacks and told of commits and rollbacks. Null means nobody.
  void set_audience(Audience* audience);
  // At first there is no cap. Call this only between tasks.
  void set_memory_cap(MemoryCap cap);
  // At first there is room for anything.
  void set_disk_gauge(DiskGauge gauge);

  // Runs ready input, due tasks and chores, such as recycling waifs, for about a millisecond.
  void run_slice();
  // In place of a slice, runs only the typed lines of those whose last line took little time.
  void serve_light_input();
  // How long until run_slice() has work: 0 if it has some now, and nothing if only an outside event
  // can bring any.
  std::optional<Microseconds> next_due() const;
  // Blocks until one of the thread pool's jobs has finished, for an owner with no event loop.
  // Returns false at once if no job is under way.
  bool await_job();
  // Makes run_slice() return after the turn in progress.
  void end_slice();

  // Queues the source for a turn. The source that has lately used the least time goes first. Asking
  // twice is harmless.
  void input_ready(InputSource& source);
  // Takes a source out of the queue. Call this before destroying a source, which may be done during
  // the source's own turn.
  void withdraw(InputSource& source);

  // Each of these starts a task, and runs it until it ends or first waits. Runs never nest, so a
  // builtin that wants to start a task must do so through defer().
  TaskResult run_task(Invocation invocation, TaskOptions options = {});
  // Calls target:(verb)(@args). If there is no such verb, it is as if one had returned 0.
  TaskResult run_verb(const Value& target, std::string_view verb, Value args, ObjId player,
                      Value argstr = "", TaskOptions options = {});
  // Runs a routine that Interpreter::compile_eval() made.
  TaskResult run_program(const Ref<Routine>& routine, ObjId programmer, ObjId player,
                         TaskOptions options = {});

  Int new_task_id();
  // Returns 0 between tasks.
  Int running_task_id() const;
  // Calls `action` later, between turns, when no task is running. A rollback does not cancel it.
  void defer(std::function<void()> action);
  // Commits what was done to the world outside any task.
  void commit();

  // Makes the running task wait for something outside the world, and gives the Result for the
  // builtin to return. If that is Suspended, `ticket` has been set. Beginning to wait is a commit
  // point, so by then any ExternalWait::abandoned callback that was owed has been called.
  Result wait_for(const Call& call, ExternalWait wait, WaitTicket& ticket);
  bool is_waiting(WaitTicket ticket) const;
  // Ends the wait with this outcome, and queues the task for its turn. Returns false if the wait
  // was already over.
  bool wake(WaitTicket ticket, Outcome outcome);
  // Like wake(), but runs the task here and now. Call it only between tasks.
  bool wake_and_run(WaitTicket ticket, Outcome outcome);

  SchedulerStatus status() const;
  // Describes the tasks that are not running: those held for deaths, then the soonest due first.
  std::vector<TaskSummary> list_tasks(std::size_t limit = SIZE_MAX) const;
  // Call it only between tasks. Returns false if there is no such task.
  bool kill(Int id);
  // Kills every task that list_tasks() shows as this owner's. None of them runs again, but if they
  // are many it takes further slices to end them. When the last is gone, `on_done` is told how many
  // there were; it must not run a task. Call it only between tasks.
  void kill_tasks_of(ObjId owner, std::function<void(std::size_t)> on_done);
  // Ends all the tasks that kill_tasks_of() has left for further slices.
  void finish_kills();
  // Records how long a group of changes took to reach the disk, for scheduler_stats().
  void note_commit_latency(Microseconds latency);

  // From now on, keeps a record of what is running in `place`, which must outlast every run.
  void keep_activity_in(Activity& place);
  // Null between tasks. It only reads memory, so a signal handler may call it.
  const Fiber* running_fiber() const;
  // Counts a death against whatever caused it, and holds the tasks and hooks that have too many.
  // `counts` is what take_death_counts() last gave. `death` is the activity that the last server
  // left, or null if it stopped cleanly. Call it once, after restoring and before any run.
  void hold_suspects(const Value& counts, const Activity* death);
  // The counts of deaths, for the owner to store, if they have changed since the last call.
  std::optional<Value> take_death_counts();
  // Calls `start` to run a hook that every start of the server runs, unless that hook is held.
  void run_hook(const Suspect& hook, const std::function<void()>& start);
  // Holds every task that there is. Call it after restoring and before any run.
  void hold_all_tasks();
  // Nothing if there is no such task, or it is not held.
  std::optional<HoldReason> why_held(Int id) const;
  // Lets a held task run, and returns false if there is none with this id. While a task is running,
  // the release comes at its next commit point, and a rollback discards it.
  bool release(Int id);
  // Releases the held tasks of one owner, or of all, and returns how many there were. Call it only
  // between tasks.
  std::size_t release_tasks_of(std::optional<ObjId> owner);

  // restore() takes over the tasks of a dump, and task_sink() those of a store. Add every builtin
  // before using either.
  void restore(const std::vector<StoredTask>& tasks, const std::vector<StoredRecord>& records);
  TaskSink& task_sink();
  // Where the store collects the tasks and records that have changed.
  TaskSource& task_source();

 private:
  friend SchedulerInternals& internals_of(Scheduler& scheduler);

  std::unique_ptr<SchedulerInternals> parts_;
};

}  // namespace mood
