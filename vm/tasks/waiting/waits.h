// The one mechanism under every wait: parks tasks, lines them up for things, and wakes them.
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
  const Value& offered() const { return task->wait()->cases[index].value; }

  Task* task = nullptr;
  std::uint32_t index = 0;
};

// Where a task is queued follows from its own fields. So undoing a change, or restoring a stored
// task, is only a matter of setting those and calling attach().
class Waits {
 public:
  Waits(RunQueue& queue, Transaction& transaction, const Timeline& timeline)
      : queue_(queue), transaction_(transaction), timeline_(timeline) {}

  // Queues a task behind all that came before it.
  void park(Task& task, Microseconds due);
  // The same, due after so many seconds, or without them never.
  void park_for(Task& task, std::optional<double> seconds);
  // A task that has no order of its own keeps that in which it was restored.
  void restore(Task& task);
  void attach(Task& task);
  void detach(Task& task);
  // Call this before changing a task's wait or its flags of cancellation.
  void save(Task& task);

  // Makes a task that has begun due now, with this answer.
  void wake(Task& task, Outcome outcome, TaskState state = TaskState::Woken);
  // The same for a wait that has not got what it was for.
  void interrupt(Task& task);
  // Promises to tell whoever is behind an external wait that nobody wants the answer.
  void abandon(const Task& task);

  bool empty() const { return lines_.empty(); }
  std::size_t count(WaitKey key) const;
  std::optional<Waiter> first(WaitKey key) const;
  std::vector<Waiter> all(WaitKey key) const;
  void satisfy(Waiter waiter, Value outcome);
  void satisfy_all(WaitKey key, const Value& outcome);

 private:
  // By the order of the task, then by case.
  using Line = std::map<std::pair<std::uint64_t, std::uint32_t>, Task*>;

  RunQueue& queue_;
  Transaction& transaction_;
  const Timeline& timeline_;
  std::map<WaitKey, Line> lines_;
  std::uint64_t last_order_ = 0;
};

}  // namespace mood
