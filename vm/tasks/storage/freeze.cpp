#include "vm/tasks/storage/freeze.h"

#include <algorithm>

#include "db/diagnostics/invariant.h"
#include "db/value/list.h"
#include "vm/runtime/builtin_table.h"
#include "vm/runtime/environment.h"
#include "vm/tasks/storage/resume_sites.h"

namespace mood {
namespace {

StoredFrame describe(const Activation& activation, std::size_t vector) {
  const Routine& routine = *activation.routine;
  StoredFrame stored{.source = routine.source,
                     .first_line = routine.first_line,
                     .self = activation.self,
                     .definer = activation.definer,
                     .verb = activation.verb,
                     .verb_names = routine.verb_names,
                     .receiver = activation.receiver,
                     .player = activation.player,
                     .programmer = activation.programmer,
                     .debug = routine.debug};
  if (vector != 0) {
    stored.fork = routine.program.vectors[vector].fork_site;
  }
  return stored;
}

// The value of one pending operand. The items of a list being built are gathered into one list.
Value pending_value(const Frame& frame, const PendingOperand& pending) {
  Value value = pending.where != kNoOperand ? operand_at(frame, pending.where) : Value::list_of();
  if (pending.count > 0 && value.is(Type::List)) {
    list_extend(value, {&operand_at(frame, pending.items), pending.count});
  }
  return value;
}

StoredFrame freeze_frame(const Fiber& fiber, std::size_t index) {
  const Frame& frame = fiber.frames()[index];
  const Program& program = frame.routine->program;
  const auto instruction = static_cast<std::uint32_t>(frame.pc - program.code.data());
  const auto found =
      std::ranges::lower_bound(program.resume_sites, instruction, {}, &ResumeSite::instruction);
  // Stored with any other site, the task would go on at the wrong place after a restart.
  MOOD_ALWAYS_ASSERT(found != program.resume_sites.end() && found->instruction == instruction);
  const ResumeSite& site = *found;

  StoredFrame stored = describe(frame, vector_holding(program, instruction));
  stored.resume = resume_point(site);
  stored.variables = all_variables(fiber, index);
  for (const PendingOperand* pending : pending_at(program, site)) {
    stored.operands.push_back(pending_value(frame, *pending));
  }
  stored.threaded = frame.threaded;
  if (frame.continuation) {
    const Step& step = frame.continuation->step;
    stored.continuation = {std::string(frame.continuation->builtin->name), step.number, step.state};
  }
  return stored;
}

}  // namespace

std::vector<StoredFrame> freeze(const Fiber& fiber) {
  std::vector<StoredFrame> frames;
  frames.reserve(fiber.depth());
  for (std::size_t index = 0; index < fiber.depth(); ++index) {
    frames.push_back(freeze_frame(fiber, index));
  }
  return frames;
}

StoredFrame freeze(const Closure& closure) {
  StoredFrame stored = describe(closure.origin(), closure.origin().vector);
  stored.variables = all_variables(closure);
  return stored;
}

}  // namespace mood
