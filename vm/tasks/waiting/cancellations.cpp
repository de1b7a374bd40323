#include "vm/tasks/waiting/cancellations.h"

#include <algorithm>
#include <span>

#include "vm/tasks/state/rights.h"

namespace mood {
namespace {

std::span<Cancellation> cancellations_of(const Task& task) {
  return task.cancelled ? task.extras->rare->cancellations : std::span<Cancellation>();
}

}  // namespace

const Cancellation* find_cancellation(const Task& task, ObjId by) {
  const std::span<Cancellation> all = cancellations_of(task);
  const auto found = std::ranges::find(all, by, &Cancellation::by);
  return found == all.end() ? nullptr : &*found;
}

void note_cancellation(Task& task, Cancellation cancellation) {
  std::vector<Cancellation>& all = task.extended().rarities().cancellations;
  std::erase_if(all, [&](const Cancellation& earlier) { return earlier.by == cancellation.by; });
  all.push_back(cancellation);
  task.cancelled = true;
}

bool feels_cancelled(const World& world, const Task& task) {
  return std::ranges::any_of(cancellations_of(task), [&](const Cancellation& cancellation) {
    return controls(world, cancellation.by, task.top().programmer);
  });
}

bool owes_interrupt(const World& world, const Task& task, ObjId account) {
  return std::ranges::any_of(cancellations_of(task), [&](const Cancellation& cancellation) {
    return cancellation.owed && may_stop(world, cancellation.by, task, account);
  });
}

void settle_interrupts(const World& world, Task& task, ObjId account) {
  for (Cancellation& cancellation : cancellations_of(task)) {
    cancellation.owed = cancellation.owed && !may_stop(world, cancellation.by, task, account);
  }
}

}  // namespace mood
