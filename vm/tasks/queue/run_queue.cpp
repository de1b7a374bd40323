#include "vm/tasks/queue/run_queue.h"

#include <algorithm>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "vm/tasks/state/timeline.h"

namespace mood {
namespace {

bool is_in_heap(const Heap& heap, const Task& task) {
  return task.place < heap.size() && heap.entries()[task.place].node == &task;
}

// Empties `from` into `to`, in a time that follows the size of the smaller.
void merge_heaps(Heap& from, Heap& to) {
  if (from.size() > to.size()) {
    std::swap(from, to);
  }
  for (const Heap::Entry& entry : from.entries()) {
    entry.node->place = HeapNode::kNowhere;
    to.push(*entry.node);
  }
  from = Heap();
}

}  // namespace

RunQueue::Lane RunQueue::Account::lane_of(const Task& task) {
  if (is_in_heap(live(), task)) {
    return Lane::Live;
  }
  return is_in_heap(lane(Lane::Held), task) ? Lane::Held : Lane::Doomed;
}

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
  if (account.live().empty()) {
    if (account.size() == 0) {
      recent_ = nullptr;
      accounts_.erase(ObjId{account.owner});
    }
    return;
  }
  account.key = account.live().top().key;
  account.order = account.live().top().node->order;
  sleeping_.push(account);
}

void RunQueue::settle(Account& account) {
  if (&account != serving_) {
    put_to_sleep(account);
  }
}

void RunQueue::add(Task& task) {
  MOOD_ASSERT(task.state != TaskState::Running);
  Account* account = find(task.account);
  if (account == nullptr) {
    account = &accounts_[task.account];
    account->owner = task.account;
  }
  ++by_state_[static_cast<std::size_t>(task.state)];
  account->uncounted += task.waits_outside() ? 1 : 0;
  if (!removed_.empty() && return_to_lane(*account, task)) [[unlikely]] {
    return;
  }
  account->live().push(task);
  if (task.place == 0 && !account->ready) {
    put_to_sleep(*account);
  }
}

void RunQueue::remove(Task& task) {
  Account& account = *find(task.account);
  // Neither count could be zero unless the task's state had changed while it was queued.
  MOOD_ASSERT(by_state_[static_cast<std::size_t>(task.state)] > 0);
  MOOD_ASSERT(!task.waits_outside() || account.uncounted > 0);
  --by_state_[static_cast<std::size_t>(task.state)];
  account.uncounted -= task.waits_outside() ? 1 : 0;
  if (account.held + account.doomed > 0 && !is_in_heap(account.live(), task)) [[unlikely]] {
    remove_from_lane(account, task);
    return;
  }
  const bool was_first = task.place == 0;
  account.live().remove(task);
  if (was_first && (!account.ready || account.live().empty())) {
    settle(account);
  }
}

bool RunQueue::return_to_lane(Account& account, Task& task) {
  const auto removed = removed_.extract(task.id);
  if (!removed || removed.mapped().task != &task) {
    return false;
  }
  account.lane(removed.mapped().lane).push(task);
  recount(account);
  return true;
}

void RunQueue::remove_from_lane(Account& account, Task& task) {
  const Lane lane = account.lane_of(task);
  account.lane(lane).remove(task);
  recount(account);
  removed_[task.id] = {&task, lane};
  if (account.size() == 0) {
    settle(account);
  }
}

void RunQueue::recount(Account& account) {
  held_ -= std::exchange(account.held, account.lane(Lane::Held).size());
  held_ += account.held;
  account.doomed = account.lane(Lane::Doomed).size();
}

void RunQueue::move(Task& task, Lane to) {
  MOOD_ASSERT(task.is_queued());
  Account& account = *find(task.account);
  account.lane(account.lane_of(task)).remove(task);
  account.lane(to).push(task);
  recount(account);
  settle(account);
}

std::size_t RunQueue::move_all(ObjId owner, Lane from, Lane to) {
  Account* account = find(owner);
  if (account == nullptr) {
    return 0;
  }
  const std::size_t count = account->lane(from).size();
  merge_heaps(account->lane(from), account->lane(to));
  recount(*account);
  settle(*account);
  return count;
}

std::size_t RunQueue::doom_all(ObjId owner, const std::vector<Task*>& spared) {
  const std::size_t count =
      move_all(owner, Lane::Live, Lane::Doomed) + move_all(owner, Lane::Held, Lane::Doomed);
  for (Task* task : spared) {
    move(*task, Lane::Live);
  }
  return count - spared.size();
}

bool RunQueue::is_held(const Task& task) const {
  return held_ > 0 && task.is_queued() && find(task.account)->lane_of(task) == Lane::Held;
}

bool RunQueue::is_doomed(const Task& task) const {
  return task.is_queued() && find(task.account)->lane_of(task) == Lane::Doomed;
}

std::vector<TaskId> RunQueue::doomed_ids(ObjId owner) const {
  std::vector<TaskId> ids;
  if (Account* account = find(owner)) {
    const std::vector<Heap::Entry>& entries = account->lane(Lane::Doomed).entries();
    ids.resize(entries.size());
    std::ranges::transform(entries, ids.begin(), [](const Heap::Entry& entry) {
      return static_cast<const Task*>(entry.node)->id;
    });
  }
  return ids;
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
    if (account.live().top().key <= now) {
      ready_.remove(account);
      share_.serve(account.key);
      serving_ = &account;
      return static_cast<Task*>(account.live().top().node);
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
  return account == nullptr ? 0 : account->size() - account->uncounted;
}

std::size_t RunQueue::all_tasks(ObjId owner) const {
  const Account* account = find(owner);
  return account == nullptr ? 0 : account->size();
}

std::vector<Task*> RunQueue::tasks_of(ObjId owner) const {
  std::vector<Task*> tasks;
  if (const Account* account = find(owner)) {
    tasks.reserve(account->size());
    for (const Heap& lane : account->lanes) {
      for (const Heap::Entry& entry : lane.entries()) {
        tasks.push_back(static_cast<Task*>(entry.node));
      }
    }
  }
  return tasks;
}

std::vector<Task*> RunQueue::waiting_outside() const {
  std::vector<Task*> tasks;
  for (auto& [owner, account] : accounts_) {
    // Most external waits have no timeout, and so lie toward the end of the heap.
    const std::vector<Heap::Entry>& entries = account.live().entries();
    const std::size_t wanted = tasks.size() + account.uncounted;
    for (auto entry = entries.rbegin(); entry != entries.rend() && tasks.size() < wanted; ++entry) {
      if (auto* task = static_cast<Task*>(entry->node); task->waits_outside()) {
        tasks.push_back(task);
      }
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
  for (auto& [owner, account] : accounts_) {
    if (!account.live().empty() && is_due(account.live().top())) {
      count += static_cast<std::size_t>(std::ranges::count_if(account.live().entries(), is_due));
    }
  }
  return count;
}

std::vector<const Task*> RunQueue::soonest(std::size_t limit) const {
  std::vector<Heap::Entry> best;  // A heap, with the latest of them on top.
  const auto consider = [&](const Heap::Entry& entry) {
    if (best.size() == limit) {
      if (limit == 0 || !precedes(entry, best.front())) {
        return;
      }
      std::ranges::pop_heap(best, precedes);
      best.pop_back();
    }
    best.push_back(entry);
    std::ranges::push_heap(best, precedes);
  };
  for (const auto& [owner, account] : accounts_) {
    for (const Heap& lane : account.lanes) {
      std::ranges::for_each(lane.entries(), consider);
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
