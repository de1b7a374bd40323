#include "vm/runtime/environment.h"

#include "db/world/waifs.h"
#include "parser/compiler/compiler.h"

namespace mood {
namespace {

// Whether the frame is code run by eval(), which starts with an empty CommandContext.
bool is_eval(const Frame& frame) {
  return frame.definer.is(Type::Obj) && frame.definer.as_obj() == kNothing;
}

std::size_t context_index(Predefined variable) {
  return static_cast<std::size_t>(variable) - static_cast<std::size_t>(kFirstOfContext);
}

Value empty_context_value(Predefined variable) {
  return variable == Predefined::Dobj || variable == Predefined::Iobj ? Value(kNothing) : Value("");
}

// The first value in this frame of one of the CommandContext's variables. A verb inherits it from
// the nearest caller that may have assigned it, or else from the fiber's context.
Value context_value(const Fiber& fiber, std::size_t frame_index, Predefined variable) {
  const std::span<Frame> frames = fiber.frames();
  for (std::size_t index = frame_index; index > 0; --index) {
    if (is_eval(frames[index])) {
      return empty_context_value(variable);
    }
    const Frame& caller = frames[index - 1];
    const Program& program = caller.routine->program;
    if ((program.assigned_predefined & bit(variable)) != 0) {
      return operand_at(caller, program.register_of(variable));
    }
  }
  return fiber.context->values[context_index(variable)];
}

Value activation_value(const Activation& activation, Predefined variable) {
  switch (variable) {
    case Predefined::Player:
      return activation.player;
    case Predefined::This:
      return activation.self;
    case Predefined::Verb: {
      const std::string_view name = activation.verb.view();
      return name.starts_with(kWaifPrefix) ? Value(name.substr(1)) : activation.verb;
    }
    default:
      return predefined_constant(variable, *activation.routine->program.dialect);
  }
}

// Lists all of a program's variables. `unnamed` gives the value of a predefined variable that has
// no register.
template <typename Unnamed>
std::vector<StoredVariable> gather(const Program& program, Value* registers, Unnamed unnamed) {
  std::vector<StoredVariable> variables;
  variables.reserve(kPredefinedCount + program.variable_count());
  std::size_t own = 0;
  for (VariableId id = 0; id < kPredefinedCount; ++id) {
    const auto variable = static_cast<Predefined>(id);
    const Operand where = program.register_of(variable);
    own += where != kNoOperand ? 1 : 0;
    variables.push_back({predefined_name(variable),
                         where != kNoOperand ? register_at(registers, where) : unnamed(variable)});
  }
  for (; own < program.variable_count(); ++own) {
    variables.push_back({program.variable_names[own], registers[own]});
  }
  return variables;
}

}  // namespace

Value initial_value(const Fiber& fiber, std::size_t frame_index, Predefined variable) {
  if ((bit(variable) & kContextBits) != 0) {
    return context_value(fiber, frame_index, variable);
  }
  if (variable == Predefined::Caller) {
    return frame_index > 0 ? fiber.frames()[frame_index - 1].self : fiber.root_caller;
  }
  // A call from MOO code hides the colon that begins the name of a waif's verb, but the server's
  // own call of :recycle does not.
  if (variable == Predefined::Verb && frame_index == 0 && !fiber.root_caller.is(Type::None)) {
    return fiber.root().verb;
  }
  return activation_value(fiber.frames()[frame_index], variable);
}

Ref<CommandContext> inherited_context(const Fiber& fiber, const Ref<CommandContext>& empty) {
  for (const Frame* frame = &fiber.top();
       (frame->routine->program.assigned_predefined & kContextBits) == 0; --frame) {
    if (frame == &fiber.root()) {
      return fiber.context;
    }
    if (is_eval(*frame)) {
      return empty;
    }
  }
  Ref<CommandContext> context = make_ref<CommandContext>();
  for (std::size_t index = 0; index < CommandContext::kCount; ++index) {
    const Predefined variable = context_variable(index);
    const Operand where = fiber.top().routine->program.register_of(variable);
    context->values[index] = where != kNoOperand
                                 ? operand_at(fiber.top(), where)
                                 : context_value(fiber, fiber.depth() - 1, variable);
  }
  return context;
}

std::vector<StoredVariable> all_variables(const Fiber& fiber, std::size_t frame_index) {
  const Frame& frame = fiber.frames()[frame_index];
  return gather(frame.routine->program, frame.registers,
                [&](Predefined variable) { return initial_value(fiber, frame_index, variable); });
}

std::vector<StoredVariable> all_variables(const Closure& closure) {
  const ForkOrigin& origin = closure.origin();
  return gather(origin.routine->program, closure.variables().data(), [&](Predefined variable) {
    return (bit(variable) & kContextBits) != 0 ? origin.context->values[context_index(variable)]
                                               : activation_value(origin, variable);
  });
}

}  // namespace mood
