#include "vm/interpreter/run.h"

#include <new>
#include <stdexcept>

#include "db/diagnostics/invariant.h"
#include "vm/interpreter/builtin_calls.h"
#include "vm/interpreter/dispatch.h"
#include "vm/interpreter/unwinding.h"
#include "vm/runtime/memory_guard.h"
#include "vm/runtime/task_host.h"
#include "vm/runtime/too_large.h"

namespace mood::interpreter {
namespace {

// Ends the builtin that the task has been waiting in.
Flow take_answer(RunState& run, Outcome& wake) {
  Value* value = std::get_if<Value>(&wake);
  if (value == nullptr) {
    const bool aborts = is_too_large(wake) && !run.limits.quota_is_catchable;
    return aborts ? fail_quota(run) : fail(run, std::get<Raised>(wake));
  }
  return value->is_counted() ? conclude_builtin(run, std::move(*value))
                             : deliver(run, std::move(*value));
}

// Whether the run has ended in a way that commits what it did. A run that waits has been checked
// for memory already, before it committed.
bool is_about_to_commit(const RunResult& result) {
  return result.kind != RunResult::Kind::Suspended && !result.needs_rollback &&
         (result.kind != RunResult::Kind::Aborted || result.reason != AbortReason::Rollback);
}

void proceed(RunState& run, Outcome* wake) {
  const RefusalScope scope(Refusable::LargeBlocks);
  const Flow flow = wake != nullptr ? take_answer(run, *wake) : Flow::Reload;
  if (flow == Flow::Next) {
    ++run.frame().pc;
  }
  if (flow != Flow::Stop) {
    dispatch(run);
  }
}

}  // namespace

RunResult run_fiber(RunState& run, Fiber& fiber, Budget budget, Outcome* wake) {
  MOOD_ASSERT(run.fiber == nullptr && fiber.depth() > 0);
  run.fiber = &fiber;
  run.result.needs_rollback = false;
  run.has_freed = false;
  run.lender = {};
  run.meter.start(budget.ticks, budget.time);
  MemoryGuard* const guard = memory_guard;
  if (guard != nullptr) {
    guard->follow(run, run.world);
  }
  try {
    proceed(run, wake);
  } catch (const Interruption& interruption) {
    abort_and_roll_back(run,
                        run.host.is_out_of_memory() ? AbortReason::Memory : interruption.reason);
  } catch (const std::bad_alloc&) {
    abort_and_roll_back(run, AbortReason::Memory);
  } catch (const std::length_error&) {
    abort_and_roll_back(run, AbortReason::Memory);
  }
  if (guard != nullptr) {
    if (is_about_to_commit(run.result) && !guard->may_keep()) {
      abort_and_roll_back(run, AbortReason::Memory);
    }
    guard->stop_following();
  }
  MOOD_ASSERT((fiber.depth() > 0) == (run.result.kind == RunResult::Kind::Suspended));
  run.fiber = nullptr;
  run.last_fork = {};
  run.result.ticks_used = std::max<Int>(budget.ticks - std::max<Int>(run.meter.ticks_left(), 0), 0);
  return std::move(run.result);
}

Flow start_next_batch(RunState& run, const Instruction& instruction) {
  run.meter.next_batch();
  if (run.host.is_out_of_memory()) {
    return abort_task(run, AbortReason::Memory);
  }
  if (run.meter.batch > 0) {
    return run.meter.time_left() > 0 ? Flow::Next : abort_task(run, AbortReason::Seconds);
  }
  // An instruction may also charge the ticks of earlier code that needed no instruction of its own.
  // If the task ran out on one of those, `pc` is moved back so that the traceback names that line.
  const Program& program = run.frame().routine->program;
  auto index = static_cast<std::size_t>(&instruction - program.code.data());
  const Position& position = program.positions[index];
  if (position.earlier_ticks > 0 && run.meter.batch + instruction.ticks <= position.earlier_ticks) {
    while (index > 0 && program.positions[index].line > position.earlier_line) {
      --index;
    }
    run.frame().pc = &program.code[index];
  }
  return abort_task(run, AbortReason::Ticks);
}

Flow fail_unset_variable(RunState& run, const Instruction& instruction) {
  const auto index = static_cast<std::size_t>(instruction.b / kOperandSize);
  const Value& name = run.frame().routine->program.variable_names[index];
  return fail(run, Fault::missing(Error::VarNf, name, nullptr));
}

Flow fork_task(RunState& run, const Instruction& instruction) {
  const Value& delay = run.source(instruction.b);
  if (!delay.is(Type::Int) && !(delay.is(Type::Float) && run.dialect.fork_takes_floats)) {
    return fail(run, Fault::mismatch(delay.type(), {Type::Int, Type::Float}));
  }
  const double seconds = Number{delay}.real();
  if (seconds < 0) {
    return fail(run, Error::InvArg);
  }
  const std::span variables(run.frame().registers, run.frame().routine->program.variable_count());
  expect_block(variables.size_bytes());
  const RefusalScope scope(Refusable::Nothing);
  const std::optional<Int> id = run.host.admit_fork(run.frame().programmer);
  if (!id) {
    return fail(run, run.host.refusal_of_fork(run.frame().programmer));
  }
  const bool named = instruction.c != kNoOperand;
  if (named) {
    run.target(instruction.c) = *id;
  }
  ForkOrigin::update(run.last_fork, run.frame(), inherited_context(*run.fiber, run.empty_context),
                     static_cast<std::uint32_t>(instruction.a));
  run.host.enqueue_fork(*id, seconds, named, Closure::make(run.last_fork, variables));
  return Flow::Next;
}

}  // namespace mood::interpreter
