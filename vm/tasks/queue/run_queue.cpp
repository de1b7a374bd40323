#include "vm/tasks/queue/run_queue.h"

#include <algorithm>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "vm/tasks/state/timeline.h"

namespace mood {

RunQueue::Account* RunQueue::find(ObjId owner) const {
  if (recent_ == nullptr || recent_->owner != owner) {
    const auto found = accounts_.find(owner);
    recent_ = found == accounts_.end() ? nullptr : &found->second;
  }
  return recent_;
}

void RunQueue::put_to_sleep(Account& account) {
  if (account.is_queued()) {
    (account.ready ? ready_ : sleeping_).remove(account);
  }
  account.ready = false;
  if (account.tasks.empty()) {
    recent_ = nullptr;
    accounts_.erase(ObjId{account.owner});
    return;
  }
  account.key = account.tasks.top().key;
  account.order = account.tasks.top().node->order;
  sleeping_.push(account);
}

void RunQueue::add(Task& task) {
  MOOD_ASSERT(task.state != TaskState::Running);
  Account* account = find(task.account);
  if (account == nullptr) {
    account = &accounts_[task.account];
    account->owner = task.account;
  }
  account->tasks.push(task);
  ++by_state_[static_cast<std::size_t>(task.state)];
  account->uncounted += task.waits_outside() ? 1 : 0;
  if (task.place == 0 && !account->ready) {
    put_to_sleep(*account);
  }
}

void RunQueue::remove(Task& task) {
  Account& account = *find(task.account);
  const bool was_first = task.place == 0;
  account.tasks.remove(task);
  // Neither count could be zero unless the task's state had changed while it was queued.
  MOOD_ASSERT(by_state_[static_cast<std::size_t>(task.state)] > 0);
  MOOD_ASSERT(!task.waits_outside() || account.uncounted > 0);
  --by_state_[static_cast<std::size_t>(task.state)];
  account.uncounted -= task.waits_outside() ? 1 : 0;
  if (was_first && &account != serving_ && (!account.ready || account.tasks.empty())) {
    put_to_sleep(account);
  }
}

Task* RunQueue::begin_turn(Microseconds now) {
  MOOD_ASSERT(serving_ == nullptr);
  while (!sleeping_.empty() && sleeping_.top().key <= now) {
    auto& account = static_cast<Account&>(*sleeping_.top().node);
    sleeping_.remove(account);
    account.ready = true;
    account.key = share_.priority(account.usage);
    account.order = ++arrivals_;
    ready_.push(account);
  }
  while (!ready_.empty()) {
    auto& account = static_cast<Account&>(*ready_.top().node);
    if (account.tasks.top().key <= now) {
      ready_.remove(account);
      share_.serve(account.key);
      serving_ = &account;
      return static_cast<Task*>(account.tasks.top().node);
    }
    put_to_sleep(account);
  }
  return nullptr;
}

void RunQueue::finish_turn(Microseconds cost) {
  MOOD_ASSERT(serving_ != nullptr);
  Account& account = *std::exchange(serving_, nullptr);
  share_.charge(account.usage, cost);
  put_to_sleep(account);
}

Microseconds RunQueue::earliest() const {
  if (!ready_.empty()) {
    return kAlready;
  }
  return sleeping_.empty() ? kNever : sleeping_.top().key;
}

std::size_t RunQueue::counted_tasks(ObjId owner) const {
  const Account* account = find(owner);
  return account == nullptr ? 0 : account->tasks.size() - account->uncounted;
}

std::size_t RunQueue::all_tasks(ObjId owner) const {
  const Account* account = find(owner);
  return account == nullptr ? 0 : account->tasks.size();
}

std::vector<Task*> RunQueue::tasks_of(ObjId owner) const {
  std::vector<Task*> tasks;
  if (const Account* account = find(owner)) {
    tasks.reserve(account->tasks.size());
    for (const Heap::Entry& entry : account->tasks.entries()) {
      tasks.push_back(static_cast<Task*>(entry.node));
    }
  }
  return tasks;
}

std::vector<ObjId> RunQueue::owners() const {
  std::vector<ObjId> owners;
  owners.reserve(accounts_.size());
  for (const auto& [owner, account] : accounts_) {
    owners.push_back(owner);
  }
  return owners;
}

Microseconds RunQueue::usage(ObjId owner) const {
  const Account* account = find(owner);
  return account == nullptr ? 0 : share_.debt(account->usage);
}

std::size_t RunQueue::count_due(Microseconds now) const {
  const auto is_due = [now](const Heap::Entry& entry) { return entry.key <= now; };
  std::size_t count = 0;
  for (const auto& [owner, account] : accounts_) {
    if (!account.tasks.empty() && is_due(account.tasks.top())) {
      count += static_cast<std::size_t>(std::ranges::count_if(account.tasks.entries(), is_due));
    }
  }
  return count;
}

std::vector<const Task*> RunQueue::soonest(std::size_t limit) const {
  std::vector<Heap::Entry> best;  // A heap, with the latest of them on top.
  for (const auto& [owner, account] : accounts_) {
    for (const Heap::Entry& entry : account.tasks.entries()) {
      if (best.size() == limit) {
        if (limit == 0 || !precedes(entry, best.front())) {
          continue;
        }
        std::ranges::pop_heap(best, precedes);
        best.pop_back();
      }
      best.push_back(entry);
      std::ranges::push_heap(best, precedes);
    }
  }
  std::ranges::sort_heap(best, precedes);
  std::vector<const Task*> tasks(best.size());
  std::ranges::transform(best, tasks.begin(), [](const Heap::Entry& entry) {
    return static_cast<const Task*>(entry.node);
  });
  return tasks;
}

}  // namespace mood
