#include "vm/tasks/scheduler.h"

#include <algorithm>

#include "vm/tasks/accounting/task_descriptions.h"
#include "vm/tasks/scheduler_internals.h"

namespace mood {

namespace {

constexpr std::size_t kCostliestVerbs = 20;

}  // namespace

Scheduler::Scheduler(const Needs& needs, PoolSettings pool)
    : parts_(std::make_unique<SchedulerInternals>(needs, std::move(pool))) {}

Scheduler::~Scheduler() = default;

TaskHost& Scheduler::host() {
  return *parts_;
}

void Scheduler::set_audience(Audience* audience) {
  parts_->transaction.set_audience(audience);
}

void Scheduler::set_memory_cap(MemoryCap cap) {
  parts_->memory.set_cap(std::move(cap));
}

void Scheduler::set_disk_gauge(DiskGauge gauge) {
  parts_->disk.set_gauge(std::move(gauge));
}

void Scheduler::run_slice() {
  if (parts_->restorer.finish()) {
    parts_->endings.close_ownerless_scopes();
  }
  parts_->costs.refresh_history_limit();
  parts_->transaction.commit();
  if (parts_->owner_kills.is_busy()) {
    parts_->owner_kills.advance();
  }
  parts_->queue.forget_removed();
  parts_->time_sharing.run_slice();
}

void Scheduler::serve_light_input() {
  parts_->transaction.commit();
  parts_->time_sharing.serve_light_input();
}

std::optional<Microseconds> Scheduler::next_due() const {
  return parts_->owner_kills.is_busy() ? 0 : parts_->time_sharing.next_due();
}

bool Scheduler::await_job() {
  return parts_->jobs.await_result();
}

void Scheduler::end_slice() {
  parts_->time_sharing.end_slice();
}

void Scheduler::input_ready(InputSource& source) {
  parts_->inputs.add(source, parts_->timeline.now());
}

void Scheduler::withdraw(InputSource& source) {
  parts_->inputs.remove(source);
}

TaskResult Scheduler::run_task(Invocation invocation, TaskOptions options) {
  return parts_->supervisor.start(parts_->use.interpreter.start(std::move(invocation)),
                                  std::move(options));
}

TaskResult Scheduler::run_verb(const Value& target, std::string_view verb, Value args, ObjId player,
                               Value argstr, TaskOptions options) {
  return parts_->supervisor.start_verb(target, verb, std::move(args), player, std::move(argstr),
                                       std::move(options));
}

TaskResult Scheduler::run_program(const Ref<Routine>& routine, ObjId programmer, ObjId player,
                                  TaskOptions options) {
  return parts_->supervisor.start(parts_->use.interpreter.start(routine, programmer, player),
                                  std::move(options));
}

Int Scheduler::new_task_id() {
  return parts_->ids.draw();
}

Int Scheduler::running_task_id() const {
  return parts_->tasks.running != nullptr ? parts_->tasks.running->id : 0;
}

void Scheduler::defer(std::function<void()> action) {
  parts_->chores.defer(std::move(action));
}

void Scheduler::commit() {
  parts_->transaction.commit();
}

Result Scheduler::wait_for(const Call& call, ExternalWait wait, WaitTicket& ticket) {
  return parts_->pauses.wait_outside(call, std::move(wait), ticket);
}

bool Scheduler::is_waiting(WaitTicket ticket) const {
  return parts_->pauses.holder_of(ticket) != nullptr;
}

bool Scheduler::wake(WaitTicket ticket, Outcome outcome) {
  if (parts_->transaction.is_undoable()) {
    // If the running task rolls back, the woken task goes back into its wait, but the outside event
    // has still happened. So the wake is repeated afterwards, which is harmless otherwise.
    defer([this, ticket, outcome] { wake(ticket, outcome); });
  }
  Task* task = parts_->pauses.holder_of(ticket);
  if (task != nullptr) {
    parts_->waits.wake(*task, std::move(outcome));
  }
  return task != nullptr;
}

bool Scheduler::wake_and_run(WaitTicket ticket, Outcome outcome) {
  parts_->transaction.commit();
  if (!wake(ticket, std::move(outcome))) {
    return false;
  }
  parts_->supervisor.resume(*parts_->tasks.find(ticket.task), parts_->timeline.now());
  return true;
}

SchedulerStatus Scheduler::status() const {
  const auto count = [](std::size_t size) { return static_cast<Int>(size); };
  const auto in = [&](TaskState state) { return count(parts_->queue.count_in(state)); };
  return {.created = in(TaskState::Created),
          .waiting = in(TaskState::Waiting) + in(TaskState::Woken),
          .suspended = in(TaskState::Suspended) + in(TaskState::Resumed),
          .running = parts_->tasks.running != nullptr ? 1 : 0,
          .unreadable = count(parts_->tasks.unreadable.size()),
          .held = count(parts_->queue.count_held()),
          .ready = count(parts_->queue.count_due(parts_->timeline.now())),
          .ready_inputs = count(parts_->inputs.size()),
          .jobs = count(parts_->jobs.size()),
          .channels = count(parts_->channels.size()),
          .scopes = count(parts_->scopes.size()),
          .kept_outcomes = count(parts_->kept.size()),
          .disk_room = parts_->disk.room(),
          .totals = parts_->costs.totals(),
          .costliest_verbs = parts_->costs.history().costliest_verbs(kCostliestVerbs)};
}

std::vector<TaskSummary> Scheduler::list_tasks(std::size_t limit) const {
  std::vector<const Task*> tasks = parts_->holds.barred_tasks();
  for (const Task* task : parts_->queue.soonest(limit)) {
    if (why_held(task->id) != HoldReason::Deaths) {
      tasks.push_back(task);
    }
  }
  tasks.resize(std::min(tasks.size(), limit));
  return summarize_tasks(tasks, parts_->timeline);
}

bool Scheduler::kill(Int id) {
  if (Task* task = parts_->tasks.find(id)) {
    parts_->endings.end(*task, Ending::Killed);
  } else if (!parts_->endings.kill_unreadable(id)) {
    return false;
  }
  parts_->transaction.commit();
  return true;
}

void Scheduler::kill_tasks_of(ObjId owner, std::function<void(std::size_t)> on_done) {
  parts_->owner_kills.begin(owner, std::move(on_done));
}

void Scheduler::finish_kills() {
  while (parts_->owner_kills.is_busy()) {
    parts_->owner_kills.advance();
    parts_->queue.forget_removed();
  }
}

void Scheduler::note_commit_latency(Microseconds latency) {
  parts_->costs.totals().commit_latency.add(latency);
}

void Scheduler::keep_activity_in(Activity& place) {
  parts_->activity.keep_in(place);
}

const Fiber* Scheduler::running_fiber() const {
  return parts_->tasks.running != nullptr ? parts_->tasks.running->fiber.get() : nullptr;
}

void Scheduler::hold_suspects(const Value& counts, const Activity* death) {
  parts_->holds.hold_suspects(counts, death);
}

std::optional<Value> Scheduler::take_death_counts() {
  return parts_->suspects.take_change();
}

void Scheduler::run_hook(const Suspect& hook, const std::function<void()>& start) {
  parts_->holds.run_hook(hook, start);
}

void Scheduler::hold_all_tasks() {
  parts_->holds.hold_all_tasks();
}

std::optional<HoldReason> Scheduler::why_held(Int id) const {
  return parts_->holds.why_held(id);
}

bool Scheduler::release(Int id) {
  if (parts_->tasks.running == nullptr) {
    return parts_->holds.release(id);
  }
  if (!why_held(id)) {
    return false;
  }
  parts_->transaction.on_commit([this, id] { parts_->holds.release(id); });
  return true;
}

std::size_t Scheduler::release_tasks_of(std::optional<ObjId> owner) {
  return parts_->holds.release_tasks_of(owner);
}

void Scheduler::restore(const std::vector<StoredTask>& tasks,
                        const std::vector<StoredRecord>& records) {
  for (const StoredRecord& record : records) {
    parts_->restorer.put_record(record);
  }
  for (const StoredTask& task : tasks) {
    parts_->restorer.put_task(task);
  }
}

TaskSink& Scheduler::task_sink() {
  return parts_->restorer;
}

TaskSource& Scheduler::task_source() {
  return parts_->saver;
}

}  // namespace mood
