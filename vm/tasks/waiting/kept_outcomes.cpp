#include "vm/tasks/waiting/kept_outcomes.h"

#include "vm/tasks/state/transaction.h"

namespace mood {

const TaskOutcome* KeptOutcomes::find(Int id) const {
  const auto found = by_id_.find(id);
  return found == by_id_.end() ? nullptr : found->second;
}

void KeptOutcomes::keep(Task& parent, TaskOutcome outcome) {
  std::list<TaskOutcome>& kept = parent.extended().kept;
  transaction_.changes().touch(parent);
  if (kept.size() >= kMostPerParent) {
    transaction_.on_rollback(
        [this, &kept, oldest = kept.front()] { by_id_[oldest.id] = &kept.emplace_front(oldest); });
    by_id_.erase(kept.front().id);
    kept.pop_front();
  }
  kept.push_back(std::move(outcome));
  by_id_[kept.back().id] = &kept.back();
  transaction_.on_rollback([this, &kept] {
    by_id_.erase(kept.back().id);
    kept.pop_back();
  });
}

void KeptOutcomes::index(const Task& parent) {
  for (const TaskOutcome& outcome : parent.extras->kept) {
    by_id_[outcome.id] = &outcome;
  }
}

void KeptOutcomes::release(const Task& parent) {
  if (parent.extras->kept.empty()) {
    return;
  }
  for (const TaskOutcome& outcome : parent.extras->kept) {
    by_id_.erase(outcome.id);
  }
  transaction_.on_rollback([this, &parent] { index(parent); });
}

}  // namespace mood
