#include "vm/tasks/waiting/deadlock.h"

#include <algorithm>
#include <unordered_map>

#include "vm/tasks/state/task_table.h"
#include "vm/tasks/waiting/scopes.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {
namespace {

bool waits_without_end(const Task& task) {
  const Wait* wait = task.wait();
  return wait != nullptr && task.due() == kNever && !wait->cases.empty();
}

// Supposes that the task `origin` never ends, and works out which others are then *stuck*: they
// have no timeout, and every case of their wait needs a stuck task to end. There was no cycle
// before, so any new one runs through `origin`.
class Search {
 public:
  Search(const Task& origin, const Waits& waits, const Scopes& scopes)
      : waits_(waits), scopes_(scopes), stuck_{&origin}, blockers_{{origin.id, nullptr}} {
    for (std::size_t index = 0; index < stuck_.size(); ++index) {
      spread_from(*stuck_[index]);
    }
  }

  // A stuck task that keeps this case from ever being met, or null.
  const Task* blocker_of(WaitKey key) const {
    const auto found = std::ranges::find_if(stuck_, [&](const Task* task) {
      return key.kind == WaitKey::Kind::Join ? task->id == key.target
                                             : is_within(*task, key.target);
    });
    return found == stuck_.end() ? nullptr : *found;
  }
  bool is_stuck(Int id) const { return blockers_.contains(id); }
  const Task* blocker_of(const Task& task) const { return blockers_.at(task.id); }

 private:
  bool is_within(const Task& task, Int target) const {
    const Scope* scope = scopes_.find(task.scope());
    while (scope != nullptr && scope->id != target) {
      scope = scopes_.find(scope->outer);
    }
    return scope != nullptr;
  }

  void spread_from(const Task& task) {
    block({WaitKey::Kind::Join, task.id}, task);
    for (const Scope* scope = scopes_.find(task.scope()); scope != nullptr;
         scope = scopes_.find(scope->outer)) {
      block({WaitKey::Kind::Scope, scope->id}, task);
    }
  }

  void block(WaitKey key, const Task& blocker) {
    for (const Waiter& waiter : waits_.all(key)) {
      const Task& task = *waiter.task;
      if (task.due() == kNever && ++blocked_cases_[task.id] == task.wait()->cases.size()) {
        blockers_.emplace(task.id, &blocker);
        stuck_.push_back(&task);
      }
    }
  }

  const Waits& waits_;
  const Scopes& scopes_;
  std::vector<const Task*> stuck_;
  std::unordered_map<Int, const Task*> blockers_;  // For each stuck task, one that it waits for.
  std::unordered_map<Int, std::size_t> blocked_cases_;  // By task id.
};

}  // namespace

std::vector<const Task*> find_deadlock(const Task& task, const Wait& wait, const TaskTable& tasks,
                                       const Waits& waits, const Scopes& scopes) {
  // Most waits have a case that is plainly not blocked, and need no search.
  const auto may_block = [&](const WaitCase& wait_case) {
    if (wait_case.key.kind != WaitKey::Kind::Join) {
      return wait_case.key.kind == WaitKey::Kind::Scope;
    }
    const Task* target = tasks.find(wait_case.key.target);
    return target == &task || (target != nullptr && waits_without_end(*target));
  };
  if (wait.cases.empty() || !std::ranges::all_of(wait.cases, may_block)) {
    return {};
  }
  const Search search(task, waits, scopes);
  const auto may_end = [&](const WaitCase& wait_case) {
    return wait_case.key.kind == WaitKey::Kind::Join && !search.is_stuck(wait_case.key.target);
  };
  const Task* next = search.blocker_of(wait.cases.front().key);
  if (next == nullptr || std::ranges::any_of(wait.cases, may_end)) {
    return {};
  }
  std::vector<const Task*> cycle{&task};
  for (; next != &task; next = search.blocker_of(*next)) {
    cycle.push_back(next);
  }
  return cycle;
}

}  // namespace mood
