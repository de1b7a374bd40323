// The values of a frame's predefined variables, such as `player`, `this` and `dobj`.
//
// A predefined variable has a register only if the program names it. The others cost a call
// nothing, and are worked out here when a callee, a fork, a traceback or the store needs them.
#pragma once

#include <vector>

#include "db/loading/stored_task.h"
#include "vm/runtime/fiber.h"

namespace mood {

// The variable's bit in Program::named_predefined and Program::assigned_predefined.
constexpr std::uint32_t bit(Predefined variable) {
  return 1U << static_cast<VariableId>(variable);
}

// The predefined variables that a CommandContext holds: the first of them, and the bits of all.
constexpr Predefined kFirstOfContext = Predefined::Argstr;
constexpr std::uint32_t kContextBits = ((1U << CommandContext::kCount) - 1) * bit(kFirstOfContext);

constexpr Predefined context_variable(std::size_t index) {
  return static_cast<Predefined>(static_cast<std::size_t>(kFirstOfContext) + index);
}

// An Operand is a byte offset. A negative one counts back from the end of the routine's constants,
// and only operand_at() accepts that.
inline Value& register_at(Value* registers, Operand operand) {
  return *reinterpret_cast<Value*>(reinterpret_cast<char*>(registers) + operand);
}

inline const Value& operand_at(const Frame& frame, Operand operand) {
  const Value* base = operand < 0 ? frame.routine->constants_end : frame.registers;
  return *reinterpret_cast<const Value*>(reinterpret_cast<const char*>(base) + operand);
}

// What the variable held when the frame began. Do not ask for `args`, which always has a register.
Value initial_value(const Fiber& fiber, std::size_t frame_index, Predefined variable);

// The context that a verb called or forked from the top frame inherits. Code run by eval() starts
// afresh, with `empty`.
Ref<CommandContext> inherited_context(const Fiber& fiber, const Ref<CommandContext>& empty);

// Every predefined variable, in order, then the program's own.
std::vector<StoredVariable> all_variables(const Fiber& fiber, std::size_t frame_index);
std::vector<StoredVariable> all_variables(const Closure& closure);

}  // namespace mood
