#include "vm/tasks/running/owner_kills.h"

#include <algorithm>
#include <utility>

#include "vm/tasks/queue/run_queue.h"
#include "vm/tasks/running/endings.h"
#include "vm/tasks/state/task_table.h"
#include "vm/tasks/state/timeline.h"
#include "vm/tasks/state/transaction.h"

namespace mood {
namespace {

// Each task that ends is a row to erase. This is a small part of a full group, so the owner of the
// scheduler can hold the slices back in time when the disk is behind.
constexpr std::size_t kMostKillsInSlice = 1000;
constexpr Microseconds kKillingTime = 1000;

}  // namespace

// A task in an external wait is dealt with apart. It may be in the account of a player that it
// reads from, and its answer would run it without a turn from the queue. There are few such tasks.
void OwnerKills::begin(ObjId owner, std::function<void(std::size_t)> on_done) {
  std::vector<TaskId> waiting_outside;
  std::size_t in_other_accounts = 0;
  std::vector<Task*> spared;
  for (Task* task : use_.queue.waiting_outside()) {
    if (task->top().programmer == owner) {
      waiting_outside.push_back(task->id);
      in_other_accounts += task->account != owner ? 1 : 0;
    } else if (task->account == owner) {
      spared.push_back(task);
    }
  }
  const std::size_t count = use_.queue.doom_all(owner, spared) + in_other_accounts;
  kills_.push_back({use_.queue.doomed_ids(owner), count, std::move(on_done)});
  std::ranges::make_heap(kills_.back().ids, std::greater());
  for (const TaskId id : waiting_outside) {
    if (Task* task = use_.tasks.find(id)) {
      use_.endings.end(*task, Ending::Killed);
    }
  }
  advance();
}

void OwnerKills::advance() {
  const Microseconds deadline = use_.timeline.now() + kKillingTime;
  std::size_t killed = 0;
  while (!kills_.empty() && killed < kMostKillsInSlice) {
    if (std::vector<TaskId>& ids = kills_.front().ids; !ids.empty()) {
      std::ranges::pop_heap(ids, std::greater());
      Task* task = use_.tasks.find(ids.back());
      ids.pop_back();
      if (task != nullptr && use_.queue.is_doomed(*task)) {
        use_.endings.end(*task, Ending::Killed);
      }
      killed = use_.timeline.now() < deadline ? killed + 1 : kMostKillsInSlice;
    } else {
      use_.transaction.commit();
      const Kill done = std::move(kills_.front());
      kills_.pop_front();
      done.on_done(done.count);
    }
  }
  use_.transaction.commit();
}

}  // namespace mood
