#include "vm/interpreter/unwinding.h"

#include <algorithm>
#include <utility>

#include "db/value/compare.h"
#include "db/value/list.h"
#include "db/value/print.h"
#include "vm/interpreter/builtin_calls.h"
#include "vm/runtime/memory_guard.h"
#include "vm/runtime/size_limits.h"
#include "vm/runtime/task_host.h"
#include "vm/runtime/traceback.h"

namespace mood::interpreter {
namespace {

constexpr std::size_t kRaisedItems = 4;  // {code, message, value, traceback}
constexpr std::size_t kValueItem = 2;
constexpr std::size_t kTracebackItem = 3;

// The `except` or error-catching expression that will catch an error, if there is one.
struct Catcher {
  const Handler* handler = nullptr;
  std::size_t frame_index = 0;
  bool behind_finally = false;  // A `finally` block must run on the way there.
};

std::uint32_t instruction_index(const Frame& frame) {
  return static_cast<std::uint32_t>(frame.pc - frame.routine->program.code.data());
}

Operand end_of_registers(const Frame& frame) {
  return static_cast<Operand>(frame.routine->program.register_count) * kOperandSize;
}

bool is_list_of(const Value& value, std::size_t size) {
  return value.is(Type::List) && value.as_list().size() == size;
}

bool catches(const RunState& run, const Frame& frame, const Handler& handler, const Value& code) {
  const Value& codes = operand_at(frame, handler.codes);
  return !codes.is(Type::List) || member_position(code, codes, run.text) != 0;
}

Catcher find_catcher(const RunState& run, const Value& code) {
  Catcher catcher;
  for (std::size_t depth = run.fiber->depth(); depth > 0; --depth) {
    const Frame& candidate = run.fiber->frames()[depth - 1];
    const std::uint32_t index = instruction_index(candidate);
    for (const Handler& handler : candidate.routine->program.handlers) {
      if (!handler.covers(index)) {
        continue;
      }
      if (handler.kind == Handler::Kind::Finally) {
        catcher.behind_finally = true;
      } else if (catches(run, candidate, handler, code)) {
        catcher.handler = &handler;
        catcher.frame_index = depth - 1;
        return catcher;
      }
    }
  }
  return catcher;
}

// The stack, for an error's details. A loop that catches errors meets the same stack each time, so
// the last list is used again if it is still right.
Value traceback_to(RunState& run, std::size_t outermost) {
  const bool with_variables = run.limits.tracebacks_have_variables;
  if (!with_variables && is_stack_list_of(run.last_traceback, *run.fiber, outermost)) {
    return run.last_traceback;
  }
  Value list =
      stack_list(run.world, *run.fiber,
                 {.with_lines = true, .with_variables = with_variables, .outermost = outermost});
  // Only a list that could be used again is kept. Any other could keep a waif or an anonymous
  // object alive.
  if (!with_variables && is_stack_list_of(list, *run.fiber, outermost)) {
    run.last_traceback = list;
  }
  return list;
}

// In a verb without the `d` flag, an error is not raised. It becomes the value of the expression
// that failed, and a statement that fails is skipped.
Flow ignore_error(RunState& run, const Value& code) {
  const Instruction& instruction = *run.frame().pc;
  const Program& program = run.frame().routine->program;
  run.use_up(instruction);
  if (info(instruction.op).a == OperandRole::Result) {
    run.target(instruction.a) = code;
  }
  const bool sets_property = instruction.op == Op::SetProperty || instruction.op == Op::SetNamed;
  const auto first_temporary = static_cast<Operand>(program.variable_count()) * kOperandSize;
  if (sets_property && instruction.c >= first_temporary && (instruction.flags & kUsesUpC) == 0) {
    run.target(instruction.c) = code;
  }
  if (instruction.op == Op::Scatter) {
    return run.go_to(program.scatters[static_cast<std::size_t>(instruction.c)].done);
  }
  return run.go_to(instruction_index(run.frame()) + 1);
}

// Jumps to a handler of the top frame, and puts what the handler expects in its registers.
Flow enter_handler(RunState& run, const Handler& handler, Value first, Value second = {}) {
  run.drop_temporaries(handler.result, end_of_registers(run.frame()));
  if (handler.kind != Handler::Kind::CatchQuiet) {
    run.target(handler.result) = std::move(first);
  }
  if (handler.kind == Handler::Kind::Finally) {
    run.target(handler.result + kOperandSize) = std::move(second);
  }
  // LambdaMOO gets the code by indexing the error's details, which costs a tick, so charge one too.
  run.meter.batch -= handler.kind == Handler::Kind::CatchCode ? 1 : 0;
  return run.go_to(handler.target);
}

std::unique_ptr<Continuation> leave_frame(RunState& run) {
  if (run.frame().watched) {
    const RefusalScope scope(Refusable::Nothing);
    run.host.watched_frame_ended(run.fiber->depth());
  }
  std::unique_ptr<Continuation> continuation = std::move(run.frame().continuation);
  run.fiber->pop();
  return continuation;
}

// Pops a frame that an error or an abort has cut short. If a builtin called the frame's verb, the
// builtin still finishes its work, but the further verbs that it asks for are not called.
void abandon_frame(RunState& run) {
  const std::unique_ptr<Continuation> continuation = leave_frame(run);
  while (continuation && continuation->step.number != 0) {
    const bool calling = continue_builtin(run, *continuation, 0).kind == Result::Kind::Calling;
    continuation->step = calling ? std::exchange(run.pending, {}).next : Step();
  }
}

// Pops frames until one has a `finally` block to run or a handler that catches the error. If none
// has, the run ends with the error uncaught.
Flow unwind(RunState& run, FinallyReason reason, const Value& code, Value value) {
  for (; run.fiber->depth() > 0; abandon_frame(run)) {
    const std::uint32_t index = instruction_index(run.frame());
    for (const Handler& handler : run.frame().routine->program.handlers) {
      if (!handler.covers(index)) {
        continue;
      }
      if (handler.kind == Handler::Kind::Finally) {
        return enter_handler(run, handler, static_cast<int>(reason), std::move(value));
      }
      if (reason == FinallyReason::Raised && catches(run, run.frame(), handler, code)) {
        return enter_handler(run, handler, handler.kind == Handler::Kind::CatchAll ? value : code);
      }
    }
  }
  run.result.kind = RunResult::Kind::Uncaught;
  // A textdump does not keep the details of an uncaught error whose `finally` block is waiting, so
  // a task read from one may have none.
  const bool known = is_list_of(value, kRaisedItems + 1);
  run.result.value =
      known ? std::move(value)
            : Value::list_of({code, to_display(code), 0, run.empty_list, run.empty_list});
  return Flow::Stop;
}

// Raises an error at the running instruction. `describe` builds the message and value, and is not
// called if the error goes straight to a handler that wants only the code.
template <typename Describe>
Flow raise_error(RunState& run, const Value& code, Describe describe) {
  if (!run.frame().routine->debug) {
    return ignore_error(run, code);
  }
  run.meter.batch +=
      run.frame().routine->program.positions[instruction_index(run.frame())].later_ticks;
  const Catcher catcher = find_catcher(run, code);
  const bool caught = catcher.handler != nullptr;
  const bool goes_straight = caught && !catcher.behind_finally;
  const auto enter_catcher = [&](Value given) {
    while (run.fiber->depth() > catcher.frame_index + 1) {
      abandon_frame(run);
    }
    return enter_handler(run, *catcher.handler, std::move(given));
  };
  if (goes_straight && catcher.handler->kind != Handler::Kind::CatchAll) {
    return enter_catcher(code);
  }
  Raised raised = describe();
  run.meter.note_call();
  std::array<Value, kRaisedItems> items{std::move(raised.code), std::move(raised.message),
                                        std::move(raised.value),
                                        traceback_to(run, catcher.frame_index)};
  Value details = list_taking(items);
  // Frames can share one huge name or variable, and so make a stack far heavier than any limit.
  for (const std::size_t item : {kTracebackItem, kValueItem}) {
    if (is_unreasonably_heavy(run.limits, details)) [[unlikely]] {
      list_exchange(details, item, run.empty_list);
    }
  }
  if (goes_straight) {
    return enter_catcher(std::move(details));
  }
  if (!caught) {
    list_append(details, traceback_lines(*run.fiber, details.as_list()[1].view()));
  }
  return unwind(run, caught ? FinallyReason::Raised : FinallyReason::Uncaught, code,
                std::move(details));
}

Value describe_abort(const RunState& run, AbortReason reason, bool with_variables) {
  const StackView view{.with_lines = true, .with_variables = with_variables};
  const Value stack = stack_list(run.world, *run.fiber, view);
  return Value::list_of({resource_of(reason),
                         is_unreasonably_heavy(run.limits, stack) ? run.empty_list : stack,
                         traceback_lines(*run.fiber, abort_message(reason))});
}

// The innermost `finally` that guards the running instruction. Null if there is none, or if its
// `try` begins before `earliest_begin`.
const Handler* enclosing_finally(const RunState& run, std::uint32_t earliest_begin) {
  const std::uint32_t index = instruction_index(run.frame());
  for (const Handler& handler : run.frame().routine->program.handlers) {
    if (handler.kind == Handler::Kind::Finally && handler.covers(index)) {
      return handler.begin >= earliest_begin ? &handler : nullptr;
    }
  }
  return nullptr;
}

}  // namespace

Flow fail(RunState& run, const Fault& fault) {
  return raise_error(run, fault.error(), [&] { return fault.describe(run); });
}

Flow fail(RunState& run, Raised raised) {
  const Value code = raised.code;
  return raise_error(run, code, [&] { return std::move(raised); });
}

Flow fail_quota(RunState& run) {
  return run.limits.quota_is_catchable ? fail(run, Error::Quota)
                                       : abort_task(run, AbortReason::Seconds);
}

Flow abort_and_roll_back(RunState& run, AbortReason reason) {
  // Even the report needs memory, so the task's values are freed first.
  const RefusalScope scope(Refusable::Nothing);
  run.pending = {};
  run.result.value = 0;
  for (const Frame& each : run.fiber->frames()) {
    for (Value& value : std::span(each.registers, each.routine->program.register_count)) {
      value.drop();
    }
  }
  Value details = describe_abort(run, reason, false);
  while (run.fiber->depth() > 0) {
    leave_frame(run);
  }
  run.result = {.kind = RunResult::Kind::Aborted,
                .reason = reason,
                .value = std::move(details),
                .needs_rollback = true};
  return Flow::Stop;
}

Flow abort_task(RunState& run, AbortReason reason) {
  if (reason == AbortReason::Disk) {
    return abort_and_roll_back(run, reason);
  }
  if (reason == AbortReason::Memory ||
      (reason == AbortReason::Seconds && run.host.is_out_of_memory())) {
    return abort_and_roll_back(run, AbortReason::Memory);
  }
  Value details;
  if (reason == AbortReason::Ticks || reason == AbortReason::Seconds) {
    details = describe_abort(run, reason, run.limits.tracebacks_have_variables);
  }
  while (run.fiber->depth() > 0) {
    // The rollback will undo whatever a builtin had begun, so the builtin need not finish.
    if (reason == AbortReason::Rollback) {
      leave_frame(run);
    } else {
      abandon_frame(run);
    }
  }
  run.result = {.kind = RunResult::Kind::Aborted, .reason = reason, .value = std::move(details)};
  return Flow::Stop;
}

Flow return_through(RunState& run, Value value) {
  if (const Handler* handler = enclosing_finally(run, 0)) {
    return enter_handler(run, *handler, static_cast<int>(FinallyReason::Returned),
                         std::move(value));
  }
  return return_from_frame(run, std::move(value));
}

Flow return_from_frame(RunState& run, Value value) {
  const std::unique_ptr<Continuation> continuation = leave_frame(run);
  if (run.fiber->depth() == 0) {
    run.result.kind = RunResult::Kind::Returned;
    run.result.value = std::move(value);
    return Flow::Stop;
  }
  return continuation ? conclude_builtin(run, continue_builtin(run, *continuation, value))
                      : deliver(run, std::move(value));
}

Flow exit_loop(RunState& run, Int loop_site, bool continues) {
  const std::vector<LoopExit>& exits = run.frame().routine->program.exits;
  const auto exit = std::ranges::find_if(exits, [&](const LoopExit& candidate) {
    return candidate.loop_site == loop_site && candidate.continues == continues;
  });
  if (exit == exits.end()) {
    return fail(run, Error::InvArg);  // Only a damaged stored task can name such a loop.
  }
  if (const Handler* handler = enclosing_finally(run, exit->loop_begin)) {
    return enter_handler(run, *handler, static_cast<int>(FinallyReason::Exited),
                         Value::list_of({loop_site, continues}));
  }
  run.drop_temporaries(exit->first_dead, end_of_registers(run.frame()));
  return run.go_to(exit->target);
}

Flow end_finally(RunState& run, const Instruction& instruction) {
  const auto reason = static_cast<FinallyReason>(run.source(instruction.b).as_int());
  Value value = std::move(run.target(instruction.b + kOperandSize));
  if (reason == FinallyReason::Returned) {
    return return_through(run, std::move(value));
  }
  if (reason == FinallyReason::Exited && is_list_of(value, 2)) {
    return exit_loop(run, value.as_list()[0].as_int(), value.as_list()[1].is_true());
  }
  if (reason == FinallyReason::Raised || reason == FinallyReason::Uncaught) {
    const Value code = value.is(Type::List) && value.is_true() ? value.as_list()[0] : Error::None;
    return unwind(run, reason, code, std::move(value));
  }
  return Flow::Next;
}

}  // namespace mood::interpreter
