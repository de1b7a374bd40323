#include "vm/tasks/accounting/run_costs.h"

#include <algorithm>

#include "vm/tasks/state/settings.h"
#include "vm/tasks/waiting/scopes.h"

namespace mood {

RunCosts::RunCosts(const TaskSettings& settings, Scopes& scopes, Microseconds now)
    : settings_(settings), scopes_(scopes), started_(now) {}

void RunCosts::refresh_history_limit() {
  history_.set_limit(settings_.get(Setting::FinishedTasksLimit));
}

Budget RunCosts::foreground_budget() const {
  return settings_.foreground();
}

Budget RunCosts::background_budget(const Task& task) const {
  Budget budget = settings_.background();
  if (task.scope() != 0) {
    budget.ticks =
        std::clamp<Int>(scopes_.ticks_left(task.scope(), task.top().programmer), 1, budget.ticks);
  }
  return budget;
}

void RunCosts::note_delay(const Task& task, Microseconds now) {
  totals_.scheduling_delay.add(now - std::max(task.due(), started_));
}

const RunRecord& RunCosts::finish(const Task& task, Microseconds time, const RunResult& result) {
  ++totals_.runs;
  totals_.ticks += result.ticks_used;
  totals_.time += time;
  if (task.scope() != 0) {
    scopes_.charge(task.scope(), result.ticks_used);
  }
  return history_.finish(result.ticks_used, time, result.kind == RunResult::Kind::Suspended);
}

}  // namespace mood
