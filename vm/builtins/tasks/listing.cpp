// The builtins that look at tasks and queues.
#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "db/dialect/differences.h"
#include "db/dialect/integer_range.h"
#include "db/value/list.h"
#include "db/value/map.h"
#include "vm/builtins/tasks/families.h"
#include "vm/builtins/tasks/refusals.h"
#include "vm/builtins/tasks/task_access.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/size_limits.h"
#include "vm/runtime/traceback.h"
#include "vm/tasks/accounting/run_history.h"
#include "vm/tasks/accounting/task_descriptions.h"
#include "vm/tasks/queue/run_queue.h"
#include "vm/tasks/scheduler.h"
#include "vm/tasks/state/rights.h"
#include "vm/tasks/state/task_table.h"
#include "vm/tasks/state/timeline.h"
#include "vm/tasks/state/transaction.h"

namespace mood {
namespace {

// What queued_tasks() shows as the start time of a task that waits for a line of input.
constexpr Int kReadingTime = -1;
// A row of queued_tasks() weighs at least this: the list itself, and ten items.
constexpr std::size_t kLightestQueueRow = kEmptyCollectionWeight + (11 * Value::kBaseWeight);

// For the builtins that have no limit in ToastStunt.
Result within_reason(const Call& call, Value list) {
  return is_unreasonably_heavy(call, list) ? call.over_quota() : Result(std::move(list));
}

// The first sort key of queued_tasks(). Tasks that wait for a line of input come first, and those
// that wait for anything else outside the world come last, as core databases expect.
int listing_order(const Task& task) {
  if (!task.waits_outside()) {
    return 1;
  }
  return task.waits_for(Wait::Kind::Reading) ? 0 : 2;
}

std::vector<Task*> visible_tasks(const TaskViews& use, const Call& call) {
  if (!call.is_wizard()) {
    return use.queue.tasks_of(call.programmer());
  }
  std::vector<Task*> tasks = use.tasks.all();
  std::erase(tasks, use.tasks.running);
  return tasks;
}

// A task that waits for ever, or until a date that no integer holds, shows the greatest integer.
Value start_time(const TaskViews& use, const Dialect& dialect, const Task& task) {
  if (task.waits_outside()) {
    return task.waits_for(Wait::Kind::Reading) ? Value(kReadingTime) : task.wait()->description;
  }
  const Int greatest = IntegerRange(dialect).greatest();
  if (task.due() == kNever) {
    return greatest;
  }
  const double date = use.timeline.date_of(task.due());
  return std::min<Int>(std::llround(dialect.rounds_due_times ? date : std::floor(date)), greatest);
}

Value queue_row(const TaskViews& use, const Call& call, const Task& task, bool with_variables) {
  const Activation& top = task.top();
  const std::size_t bytes = task.body ? task.body->memory_bytes() : task.fiber->memory_bytes();
  // The third and fourth items are obsolete, and the same in every row.
  Value row = Value::list_of(
      {task.id, start_time(use, call.dialect(), task), 0, call.dialect().background_ticks,
       task.account, visible_to(call.world(), top.definer, call.programmer()),
       top.routine->verb_names, line_of(task),
       visible_to(call.world(), top.self, call.programmer()), sizeof(Task) + bytes});
  if (with_variables && listing_order(task) < 2) {
    list_append(row, task.body ? variable_map(*task.body)
                               : variable_map(*task.fiber, task.fiber->depth() - 1));
  }
  return row;
}

// Whether a row of queued_tasks() or task_stack() ends in a map of variables that is too large. As
// with the lists that they return, a limit below the default does not count.
bool has_heavy_variables(const Call& call, const Value& row) {
  const Value& last = row.as_list().items().back();
  return last.is(Type::Map) &&
         last.weight() > std::max(call.limits().max_map_weight, Limits::kDefaultSize);
}

// Makes a list with one row for each task, and gives up as soon as it weighs more than `limit`.
template <typename MakeRow>
Result list_rows(const Call& call, const std::vector<Task*>& tasks, std::size_t limit,
                 const MakeRow& make_row) {
  Value rows = list_with_capacity(tasks.size());
  for (const Task* task : tasks) {
    Value row = make_row(*task);
    if (rows.weight() + row.weight() > limit || has_heavy_variables(call, row)) {
      return call.over_quota();
    }
    list_append(rows, std::move(row));
    if (call.out_of_time()) {
      return Result::aborted(AbortReason::Seconds);
    }
  }
  return rows;
}

Result queued_tasks(TaskViews& use, Call& call, std::optional<Int> variables,
                    std::optional<Int> count_only) {
  if (count_only.value_or(0) != 0) {
    return call.is_wizard() ? use.tasks.size() - 1 : use.queue.all_tasks(call.programmer());
  }
  std::vector<Task*> tasks = visible_tasks(use, call);
  const std::size_t limit = heaviest_reasonable_list(call);
  if (tasks.size() > limit / kLightestQueueRow) {
    return call.over_quota();
  }
  std::ranges::sort(tasks, [](const Task* left, const Task* right) {
    const int difference = listing_order(*left) - listing_order(*right);
    return difference != 0 ? difference < 0 : runs_before(left, right);
  });
  const bool with_variables = !count_only && variables.value_or(0) != 0;
  return list_rows(call, tasks, limit,
                   [&](const Task& task) { return queue_row(use, call, task, with_variables); });
}

Value queue_owners(const TaskViews& use) {
  std::vector<ObjId> owners = use.queue.owners();
  const std::vector<ObjId> connected = use.transaction.audience().input_owners();
  owners.insert(owners.end(), connected.begin(), connected.end());
  std::ranges::sort(owners);
  owners.erase(std::unique(owners.begin(), owners.end()), owners.end());
  Value list = list_with_capacity(owners.size());
  for (const ObjId owner : owners) {
    list_append(list, owner);
  }
  return list;
}

Result queue_info(TaskViews& use, Call& call, std::optional<ObjId> player) {
  if (!player) {
    return within_reason(call, queue_owners(use));
  }
  const std::size_t count = use.queue.counted_tasks(*player);
  if (!call.is_wizard() || !call.dialect().describes_queues) {
    return count;
  }
  const std::optional<InputStatus> found = use.transaction.audience().input_status(*player);
  if (!found && use.queue.all_tasks(*player) == 0) {
    return 0;
  }
  const InputStatus input = found.value_or(InputStatus());
  return map_of({{"player", *player},
                 {"handler", input.handler},
                 {"connected", Value::boolean(input.connected)},
                 {"total_input_length", input.total_input_length},
                 {"last_input_task_id", input.last_input_task_id},
                 {"input_suspended", Value::boolean(input.input_suspended)},
                 {"usage", use.queue.usage(*player) / kMicrosecondsPerSecond},
                 {"num_bg_tasks", count},
                 {"hold_input", Value::boolean(input.hold_input)},
                 {"disable_oob", Value::boolean(input.disable_oob)},
                 {"reading", Value::boolean(input.reading_task_id != 0)},
                 {"parsing", Value::boolean(input.parsing)},
                 {"reading_task_id", input.reading_task_id}});
}

Result task_stack(TaskViews& use, Call& call, Int id, std::optional<bool> with_lines,
                  std::optional<bool> with_variables) {
  const Task* task = use.tasks.find(id);
  if (task == nullptr || task->body || task == use.tasks.running) {
    return Error::InvArg;
  }
  if (!call.controls(task->top().programmer)) {
    return Error::Perm;
  }
  Value stack = stack_list(call.world(), *task->fiber,
                           {.with_lines = with_lines.value_or(false),
                            .with_variables = with_variables.value_or(false),
                            .viewer = call.programmer()});
  const auto is_heavy = [&](const Value& row) { return has_heavy_variables(call, row); };
  return std::ranges::any_of(stack.as_list(), is_heavy) ? call.over_quota()
                                                        : within_reason(call, std::move(stack));
}

Result finished_tasks(TaskViews& use, Call& call) {
  return within_reason(call, use.history.latest_runs());
}

Result valid_task(TaskViews& use, Call& /*call*/, Int id) {
  return use.tasks.find(id) != nullptr;
}

Result active_tasks(TaskViews& use, Call& call) {
  std::vector<Task*> tasks = visible_tasks(use, call);
  const Microseconds now = use.timeline.now();
  std::erase_if(tasks, [now](const Task* task) { return task->due() > now; });
  std::ranges::sort(tasks, runs_before);
  tasks.insert(tasks.begin(), use.tasks.running);
  return list_rows(call, tasks, call.limits().max_list_weight, [&](const Task& task) {
    const Activation& root = task.root();
    const Value self = visible_to(call.world(), root.self, call.programmer());
    return Value::list_of(
        {task.id, root.player, Value::list_of({name_of(task.kind), self, root.verb})});
  });
}

Result task_info(TaskViews& use, Call& call, Int id) {
  const Task* task = use.tasks.find(id);
  if (task == nullptr) {
    return refuse_task(call, Error::InvArg, id);
  }
  if (!has_part_in(call, *task) && !may_kill(call, *task)) {
    return refuse_task(call, Error::Perm, id);
  }
  // What someone else's verb waits for can name that programmer's channels, programs and workers.
  const bool hides_wait =
      task->wait() != nullptr && !may_stop(call.world(), call.programmer(), *task, task->account);
  Int ticks = task->extras ? task->extras->ticks : 0;
  Microseconds time = task->extras ? task->extras->time : 0;
  if (task == use.tasks.running) {
    ticks += use.tasks.run_ticks - call.ticks_left();
    time +=
        without_pauses(use.timeline.now() - use.tasks.run_began, [&] { return call.time_used(); });
  }
  const Value info =
      map_of({{"kind", name_of(task->kind)},
              {"state", state_name(*task)},
              {"owner", task->first_owner()},
              {"player", task->root().player},
              {"parent", task->parent},
              {"forked_at", fork_site(call, *task)},
              {"ticks", ticks},
              {"seconds", to_seconds(time)},
              {"waiting_for", hides_wait ? "verb" : waiting_for(*task, use.timeline.now())}});
  return call.within_quota(info);
}

Value latency_map(const Latency& latency) {
  const double mean =
      latency.count == 0 ? 0 : to_seconds(latency.total) / static_cast<double>(latency.count);
  return map_of({{"count", latency.count}, {"mean", mean}, {"max", to_seconds(latency.longest)}});
}

Value verb_costs(const std::vector<VerbCost>& costs) {
  Value list = list_with_capacity(costs.size());
  for (const VerbCost& cost : costs) {
    list_append(list, map_of({{"object", cost.object},
                              {"verb", cost.verb},
                              {"runs", cost.runs},
                              {"ticks", cost.ticks},
                              {"seconds", to_seconds(cost.time)}}));
  }
  return list;
}

Result scheduler_stats(TaskViews& use, Call& call) {
  const SchedulerStatus status = use.scheduler.status();
  const TaskTotals& totals = status.totals;
  Value aborts = Value::empty_map();
  for (auto index = static_cast<std::size_t>(Ending::Error); index < kEndingCount; ++index) {
    map_set(aborts, name_of(static_cast<Ending>(index)), totals.endings.at(index));
  }
  const Value stats =
      map_of({{"tasks", map_of({{"created", status.created},
                                {"waiting", status.waiting},
                                {"suspended", status.suspended},
                                {"running", status.running},
                                {"unreadable", status.unreadable}})},
              {"queues", map_of({{"ready", status.ready},
                                 {"input", status.ready_inputs},
                                 {"jobs", status.jobs},
                                 {"channels", status.channels},
                                 {"scopes", status.scopes},
                                 {"outcomes", status.kept_outcomes}})},
              {"forks", totals.forks},
              {"completions", totals.endings[static_cast<std::size_t>(Ending::Returned)]},
              {"aborts", aborts},
              {"scheduling_delay", latency_map(totals.scheduling_delay)},
              {"commit_latency", latency_map(totals.commit_latency)},
              {"verbs", verb_costs(status.costliest_verbs)}});
  return call.within_quota(stats);
}

}  // namespace

void add_listing_builtins(BuiltinTable& table, TaskViews views) {
  TaskViews& use = table.own<TaskViews>(views);
  table.begin_family("Looking at tasks");
  table
      .add<queued_tasks>(use, "queued_tasks([with_variables [, count_only]])",
                         "Lists your waiting tasks; for a wizard, everyone's.")
      .changes_nothing();
  table.add<queue_info>(use, "queue_info([player])",
                        "Lists who has tasks or input, or describes one player's queue.");
  table
      .add<task_stack>(use, "task_stack(id [, with_lines [, with_variables]])",
                       "Gives a waiting task's frames, as callers() would.")
      .changes_nothing();
  table.add<finished_tasks>(use, "finished_tasks()", "Describes the latest runs, with their times.")
      .wizard_only()
      .changes_nothing();
  table.add<valid_task>(use, "valid_task(id)", "Tells whether a task is alive.");
  table.add<active_tasks>(use, "active_tasks()", "Lists the running task and those ready to run.")
      .changes_nothing();
  table.add<task_info>(use, "task_info(id)", "Describes a task, as a map.");
  table
      .add<scheduler_stats>(use, "scheduler_stats()",
                            "Gives counts of tasks, delays, and the verbs that used most time.")
      .wizard_only_and_says_so();
}

}  // namespace mood
