#include "vm/tasks/waiting/kept_outcomes.h"

#include <algorithm>
#include <iterator>

#include "vm/tasks/state/transaction.h"

namespace mood {

const TaskOutcome* KeptOutcomes::find(Int id) const {
  const auto found = by_id_.find(id);
  return found == by_id_.end() ? nullptr : found->second;
}

// The outcomes that are passed over go to the back, so that none is passed over again soon.
void KeptOutcomes::make_room(TaskExtras& extras) {
  std::list<TaskOutcome>& kept = extras.kept;
  std::map<ObjId, std::size_t>& counts = extras.rarities().kept_counts;
  if (counts.empty()) {
    for (const TaskOutcome& outcome : kept) {
      ++counts[outcome.owner];
    }
  }
  const auto most =
      counts.size() == 1
          ? counts.begin()
          : std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; });
  std::uint32_t passed = 0;
  for (; kept.front().owner != most->first; ++passed) {
    kept.splice(kept.end(), kept, kept.begin());
  }
  extras.newly_kept += passed;
  transaction_.on_rollback([this, &extras, passed, oldest = kept.front()] {
    std::list<TaskOutcome>& list = extras.kept;
    by_id_[oldest.id] = &list.emplace_front(oldest);
    std::list<TaskOutcome> moved;
    moved.splice(moved.end(), list, std::prev(list.end(), passed), list.end());
    list.splice(list.begin(), moved);
    extras.newly_kept -= passed;
    extras.rare->kept_counts.clear();
  });
  if (--most->second == 0) {
    counts.erase(most);
  }
  by_id_.erase(kept.front().id);
  kept.pop_front();
}

void KeptOutcomes::keep(Task& parent, TaskOutcome outcome) {
  TaskExtras& extras = parent.extended();
  transaction_.changes().touch(parent);
  if (extras.kept.size() >= kMostPerParent) {
    make_room(extras);
    ++extras.rare->kept_counts[outcome.owner];
  }
  extras.kept.push_back(std::move(outcome));
  by_id_[extras.kept.back().id] = &extras.kept.back();
  ++extras.newly_kept;
  transaction_.on_rollback([this, &extras] {
    by_id_.erase(extras.kept.back().id);
    extras.kept.pop_back();
    --extras.newly_kept;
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
