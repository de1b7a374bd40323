#include "vm/tasks/running/supervisor.h"

#include <string>
#include <utility>

#include "db/value/print.h"
#include "vm/platform/rationed_log.h"
#include "vm/runtime/traceback.h"
#include "vm/tasks/accounting/run_history.h"
#include "vm/tasks/running/task_ids.h"
#include "vm/tasks/state/activity.h"
#include "vm/tasks/state/timeline.h"
#include "vm/tasks/state/transaction.h"

namespace mood {

namespace {

constexpr std::size_t kLongestLoggedLine = 500;

FoundVerb find_verb(World& world, const Value& target, const Value& name) {
  Object* object =
      target.is(Type::Waif) ? world.find(target.as_waif().class_id) : world.find(target);
  return object == nullptr ? FoundVerb() : find_callable_verb(world, *object, name.as_str());
}

std::string_view handler_for(World& world, Ending ending) {
  if (ending != Ending::Error) {
    return "handle_task_timeout";
  }
  constexpr std::string_view kUsual = "handle_uncaught_error";
  return find_verb(world, kSystemObject, kUsual) ? kUsual : "handle_uncaught_exception";
}

// What $handle_lagging_task gets as the stack. A task that has returned has none left to show.
Value stack_of_lagging_task(const World& world, const Turn& turn) {
  const RunRecord& record = *turn.lag;
  if (turn.fiber != nullptr) {
    return stack_list(world, *turn.fiber, {.with_lines = true, .viewer = record.programmer});
  }
  if (turn.failed()) {
    return turn.failure.as_list()[turn.failure.as_list().size() - 2];
  }
  return Value::list_of(
      {kNothing, record.verb_names, kNothing, record.definer, kNothing, kNothing});
}

}  // namespace

TaskResult Supervisor::start(std::unique_ptr<Fiber> fiber, TaskOptions options) {
  Turn turn = use_.turns.start(use_.ids.draw_unless_given(options.id), std::move(fiber), options,
                               use_.timeline.now());
  report(turn, options);
  return std::move(turn.result);
}

TaskResult Supervisor::start_verb(const Value& target, std::string_view verb, Value args,
                                  ObjId player, Value argstr, TaskOptions options) {
  Value name = verb;
  const FoundVerb found = find_verb(use_.world, target, name);
  if (!found) {
    TaskResult result{.id = options.id, .ending = Ending::Returned, .local = options.local};
    if (options.on_end) {
      options.on_end(result);
    }
    return result;
  }
  Invocation invocation{found, target, std::move(name), std::move(args), player};
  if (argstr.is_true()) {
    invocation.context = make_ref<CommandContext>(std::move(argstr));
  }
  return start(use_.interpreter.start(std::move(invocation)), std::move(options));
}

Microseconds Supervisor::resume(Task& task, Microseconds now) {
  const Turn turn = use_.turns.resume(task, now);
  if (turn.lag == nullptr && !turn.failed()) {
    return turn.ended;
  }
  report(turn, {});
  return use_.timeline.now();
}

void Supervisor::report(const Turn& turn, const TaskOptions& options) {
  if (turn.lag == nullptr && !turn.failed()) {
    return;
  }
  use_.activity.on_behalf_of_last_run([&] {
    if (turn.lag != nullptr) {
      report_lag(turn, options);
    }
    if (turn.failed()) {
      report_failure(turn, options);
    }
  });
}

void Supervisor::report_lag(const Turn& turn, const TaskOptions& options) {
  const RunRecord& record = *turn.lag;
  const double seconds = to_seconds(record.time);
  use_.log.write(turn.player, Severity::Warning,
                 "LAG: " + std::to_string(seconds) + " seconds caused by " +
                     to_literal(record.definer) + ":" + to_display(record.verb_names));
  if (options.calls_handlers) {
    start_verb(kSystemObject, "handle_lagging_task",
               Value::list_of({stack_of_lagging_task(use_.world, turn), seconds}), turn.player, "",
               {.calls_handlers = false});
  }
}

void Supervisor::report_failure(const Turn& turn, const TaskOptions& options) {
  const TaskResult& ended = turn.result;
  std::string message = "task " + std::to_string(ended.id) + " of " + to_literal(turn.player) + ":";
  for (const Value& line : ended.traceback.as_list()) {
    message.append(" ").append(line.view().substr(0, kLongestLoggedLine));
  }
  // Thousands of tasks can run out of memory together, and the MEMORY: lines count those.
  if (ended.ending != Ending::Memory) {
    use_.log.write(turn.player, Severity::Warning, message);
  } else if (turn.ended >= next_memory_line_) {
    next_memory_line_ = turn.ended + kMicrosecondsPerSecond;
    use_.log.write(turn.player, Severity::Warning, message);
  }

  bool handled = false;
  if (options.calls_handlers) {
    const TaskResult handler = start_verb(
        kSystemObject, handler_for(use_.world, ended.ending.value_or(Ending::Error)), turn.failure,
        turn.player, "", {.id = ended.id, .local = ended.local, .calls_handlers = false});
    handled = handler.is_waiting() || (handler.returned() && handler.value.is_true());
  }
  if (!handled && options.tells_player) {
    for (const Value& line : ended.traceback.as_list()) {
      use_.transaction.audience().tell(turn.player, line.view());
    }
    use_.transaction.commit();
  }
}

}  // namespace mood
