// The one mechanism under every wait: parks tasks, lines them up for things, and wakes them.
//
// To *park* a task is to put it in the RunQueue, due when its delay or timeout ends, or never. That
// is all that `fork` and suspend() need. A task that waits for something more has a *wait* (Wait,
// in vm/tasks/state/task.h), which lists its *cases*: the things any one of which would end the
// wait, such as another task's end or a value on a channel. task_select() may have many cases; a
// wait for mail or for the outside has none. A *line* is the tasks that wait for one such thing, in
// the order that they came, and a parked task stands in the line of each of its cases.
//
// Whoever provides the thing *satisfies* a waiter: the task leaves all its lines, is given its
// answer, and becomes due now. If nobody does, the task falls due at its timeout, and gets the
// answer that it was parked with.
//
// channels.h, mailboxes.h and scopes.h are things to wait for. answers.h makes the lists that waits
// return, kept_outcomes.h remembers how forks ended, cancellations.h remembers who wants a task to
// stop, deadlock.h finds waits that could never end, and channel_sweeper.h ends dropped timers.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "vm/tasks/state/task.h"

namespace mood {

class RunQueue;
class Timeline;
class Transaction;

// A task, and which of its wait's cases is meant.
struct Waiter {
  // The value that the task is waiting to send.
  const Value& offered() const { return task->wait()->cases[index].value; }
  // Whether its answer is to give the case's position too.
  bool selects() const {
    return task->waits_for(Wait::Kind::Select) || task->waits_for(Wait::Kind::RoundRobin);
  }

  Task* task = nullptr;
  std::uint32_t index = 0;
};

// Where a task stands in the RunQueue and in the lines follows from the task's own fields. So to
// undo a change, or to restore a stored task, it is enough to set those fields and call attach().
class Waits {
 public:
  Waits(RunQueue& queue, Transaction& transaction, const Timeline& timeline)
      : queue_(queue), transaction_(transaction), timeline_(timeline) {}

  // Queues a task that is due at `due`. In its lines, and among tasks due at the same moment, it
  // goes behind all that were parked before it.
  void park(Task& task, Microseconds due);
  // Like park(), with the task due after so many seconds, or never if none are given.
  void park_for(Task& task, std::optional<double> seconds);
  // Queues a task from a store or a dump under its stored `order`. One that has no order goes
  // behind the tasks restored before it.
  void restore(Task& task);
  // These two put a task into the RunQueue and its lines, and take it out. Neither records an undo
  // action or tells the store.
  void attach(Task& task);
  void detach(Task& task);
  // Records the task's wait for a rollback, and notes the task for the
  // store. Call it before changing the wait.
  void save(Task& task);

  // Ends a task's wait with this answer, and makes the task due now. The task must have begun.
  void wake(Task& task, Outcome outcome, TaskState state = TaskState::Woken);
  // Wakes a task with E_INTRPT, and abandons what it was waiting for.
  void interrupt(Task& task);
  // If the task is in an external wait, promises to call its `abandoned` callback, which tells
  // whoever was to answer that nobody wants the answer.
  void abandon(const Task& task);

  // Whether no task is in any line.
  bool empty() const { return lines_.empty(); }
  std::size_t count(WaitKey key) const;
  std::optional<Waiter> first(WaitKey key) const;
  std::vector<Waiter> all(WaitKey key) const;
  // Wakes a waiter whose case has been met. A select gets {the case's position, outcome}.
  void satisfy(Waiter waiter, Value outcome);
  void satisfy_all(WaitKey key, const Value& outcome);

 private:
  // Keyed by the task's `order`, then by the index of its case.
  using Line = std::map<std::pair<std::uint64_t, std::uint32_t>, Task*>;

  RunQueue& queue_;
  Transaction& transaction_;
  const Timeline& timeline_;
  std::map<WaitKey, Line> lines_;
  std::uint64_t last_order_ = 0;
};

}  // namespace mood
