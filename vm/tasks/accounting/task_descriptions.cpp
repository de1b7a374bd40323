#include "vm/tasks/accounting/task_descriptions.h"

#include <array>

#include "db/value/print.h"
#include "vm/runtime/traceback.h"
#include "vm/tasks/state/timeline.h"

namespace mood {
namespace {

std::string describe(const Wait& wait) {
  constexpr std::array<std::string_view, 3> kBuiltins{"wait_task", "channel_recv", "channel_send"};
  switch (wait.kind) {
    case Wait::Kind::Single: {
      const WaitKey key = wait.cases.front().key;
      return std::string(kBuiltins.at(static_cast<std::size_t>(key.kind) % kBuiltins.size())) +
             " " + std::to_string(key.target);
    }
    case Wait::Kind::Select:
    case Wait::Kind::RoundRobin:
      return "task_select";
    case Wait::Kind::Mail:
      return "task_recv";
    case Wait::Kind::Scope:
      return "scope_wait";
    default:
      return wait.description;
  }
}

TaskSummary summarize(const Task& task, const Timeline& timeline, Microseconds now) {
  const Activation& top = task.top();
  const bool has_due = task.is_queued() && task.due() != kNever;
  return {.id = task.id,
          .kind = name_of(task.kind),
          .state = state_name(task),
          .waiting_for = waiting_for(task, now),
          .due = has_due ? std::optional(timeline.date_of(task.due())) : std::nullopt,
          .owner = top.programmer,
          .player = task.root().player,
          .object = top.definer.is(Type::Obj) ? top.definer.as_obj() : kNothing,
          .verb = to_display(top.routine->verb_names),
          .line = line_of(task),
          .ticks = task.extras ? task.extras->ticks : 0,
          .time = task.extras ? task.extras->time : 0};
}

}  // namespace

std::string_view state_name(const Task& task) {
  switch (task.state) {
    case TaskState::Created:
      return "created";
    case TaskState::Suspended:
    case TaskState::Resumed:
      return "suspended";
    case TaskState::Running:
      return "running";
    default:
      return "waiting";
  }
}

std::string waiting_for(const Task& task, Microseconds now) {
  if (const Wait* wait = task.wait()) {
    return describe(*wait);
  }
  if (task.state == TaskState::Running || task.due() <= now) {
    return "";
  }
  return task.due() == kNever ? "resume" : "time";
}

int line_of(const Task& task) {
  return task.body ? task.body->line() : current_line(task.fiber->top());
}

bool runs_before(const Task* left, const Task* right) {
  return std::pair(left->key, left->order) < std::pair(right->key, right->order);
}

std::vector<TaskSummary> summarize_tasks(const std::vector<const Task*>& tasks,
                                         const Timeline& timeline) {
  const Microseconds now = timeline.now();
  std::vector<TaskSummary> summaries;
  summaries.reserve(tasks.size());
  for (const Task* task : tasks) {
    summaries.push_back(summarize(*task, timeline, now));
  }
  return summaries;
}

}  // namespace mood
