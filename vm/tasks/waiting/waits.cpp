#include "vm/tasks/waiting/waits.h"

#include <algorithm>

#include "db/diagnostics/invariant.h"
#include "vm/tasks/queue/run_queue.h"
#include "vm/tasks/state/timeline.h"
#include "vm/tasks/state/transaction.h"

namespace mood {
namespace {

// A copy of all the fields that waking a task can change, for a rollback.
class Snapshot {
 public:
  explicit Snapshot(const Task& task) : node_(task), account_(task.account), state_(task.state) {
    if (task.extras) {
      wake_ = task.extras->wake;
      wait_ = task.extras->wait;
      next_case_ = task.extras->next_case;
    }
  }

  bool was_queued() const { return node_.is_queued(); }

  void restore(Task& task) const {
    task.key = node_.key;
    task.order = node_.order;
    task.account = account_;
    task.state = state_;
    if (task.extras) {
      task.extras->wake = wake_;
      task.extras->wait = wait_;
      task.extras->next_case = next_case_;
    }
  }

 private:
  HeapNode node_;
  ObjId account_;
  TaskState state_;
  Outcome wake_;
  Ref<Wait> wait_;
  std::uint32_t next_case_ = 0;
};

}  // namespace

void Waits::park(Task& task, Microseconds due) {
  task.key = due;
  task.order = ++last_order_;
  attach(task);
  transaction_.changes().touch(task);
}

void Waits::park_for(Task& task, std::optional<double> seconds) {
  park(task, seconds ? timeline_.after(*seconds) : kNever);
}

void Waits::restore(Task& task) {
  task.order = task.order == 0 ? last_order_ + 1 : task.order;
  last_order_ = std::max(last_order_, task.order);
  attach(task);
}

void Waits::attach(Task& task) {
  queue_.add(task);
  if (const Wait* wait = task.wait()) {
    for (std::uint32_t index = 0; index < wait->cases.size(); ++index) {
      lines_[wait->cases[index].key].emplace(std::pair(task.order, index), &task);
    }
  }
}

void Waits::detach(Task& task) {
  if (!task.is_queued()) {
    return;
  }
  queue_.remove(task);
  if (const Wait* wait = task.wait()) {
    for (std::uint32_t index = 0; index < wait->cases.size(); ++index) {
      const auto line = lines_.find(wait->cases[index].key);
      MOOD_ASSERT(line != lines_.end());
      line->second.erase({task.order, index});
      if (line->second.empty()) {
        lines_.erase(line);
      }
    }
  }
}

void Waits::save(Task& task) {
  transaction_.changes().touch(task);
  if (transaction_.is_undoable()) {
    transaction_.on_rollback([this, &task, snapshot = Snapshot(task)] {
      detach(task);
      snapshot.restore(task);
      if (snapshot.was_queued()) {
        attach(task);
      }
    });
  }
}

void Waits::wake(Task& task, Outcome outcome, TaskState state) {
  MOOD_ASSERT(task.fiber && task.state != TaskState::Running);
  save(task);
  detach(task);
  TaskExtras& extras = task.extended();
  if (extras.wait && (!extras.wait->answers_late() || std::holds_alternative<Raised>(outcome))) {
    extras.wait = {};
  }
  extras.wake = std::move(outcome);
  task.state = state;
  task.account = task.top().programmer;
  const Microseconds now = timeline_.now();
  if (task.due() <= now) {
    attach(task);  // It was already due, so it keeps its place in the queue.
  } else {
    park(task, now);
  }
}

void Waits::interrupt(Task& task) {
  abandon(task);
  wake(task, Raised(Error::Intrpt));
}

void Waits::abandon(const Task& task) {
  if (const Wait* wait = task.wait(); wait != nullptr && wait->abandoned) {
    transaction_.on_commit(wait->abandoned);
  }
}

std::size_t Waits::count(WaitKey key) const {
  const auto line = lines_.find(key);
  return line == lines_.end() ? 0 : line->second.size();
}

std::optional<Waiter> Waits::first(WaitKey key) const {
  const auto line = lines_.find(key);
  if (line == lines_.end()) {
    return std::nullopt;
  }
  const auto& [position, task] = *line->second.begin();
  return Waiter{task, position.second};
}

std::vector<Waiter> Waits::all(WaitKey key) const {
  std::vector<Waiter> waiters;
  if (const auto line = lines_.find(key); line != lines_.end()) {
    for (const auto& [position, task] : line->second) {
      waiters.push_back({task, position.second});
    }
  }
  return waiters;
}

void Waits::satisfy(Waiter waiter, Value outcome) {
  Task& task = *waiter.task;
  MOOD_ASSERT(task.wait() != nullptr && waiter.index < task.wait()->cases.size());
  const bool rotates = task.waits_for(Wait::Kind::RoundRobin);
  if (waiter.selects()) {
    outcome = Value::list_of({waiter.index + 1, outcome});
  }
  wake(task, std::move(outcome));
  if (rotates) {
    task.extras->next_case = waiter.index + 1;
  }
}

void Waits::satisfy_all(WaitKey key, const Value& outcome) {
  while (const auto waiter = first(key)) {
    satisfy(*waiter, outcome);
  }
}

}  // namespace mood
