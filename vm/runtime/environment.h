// The predefined variables: what each holds in a frame, whether or not it has a register there.
#pragma once

#include <vector>

#include "db/loading/stored_task.h"
#include "vm/runtime/fiber.h"

namespace mood {

constexpr std::uint32_t bit(Predefined variable) {
  return 1U << static_cast<VariableId>(variable);
}

// Those that a CommandContext holds.
constexpr Predefined kFirstOfContext = Predefined::Argstr;
constexpr std::uint32_t kContextBits = ((1U << CommandContext::kCount) - 1) * bit(kFirstOfContext);

constexpr Predefined context_variable(std::size_t index) {
  return static_cast<Predefined>(static_cast<std::size_t>(kFirstOfContext) + index);
}

inline Value& register_at(Value* registers, Operand operand) {
  return *reinterpret_cast<Value*>(reinterpret_cast<char*>(registers) + operand);
}

inline const Value& operand_at(const Frame& frame, Operand operand) {
  const Value* base = operand < 0 ? frame.routine->constants_end : frame.registers;
  return *reinterpret_cast<const Value*>(reinterpret_cast<const char*>(base) + operand);
}

// What the variable held when the frame began. It is not `args`, which always has a register.
Value initial_value(const Fiber& fiber, std::size_t frame_index, Predefined variable);

// The context that a verb called or forked from the top frame inherits.
Ref<CommandContext> inherited_context(const Fiber& fiber, const Ref<CommandContext>& empty);

// Every predefined variable, in order, then the program's own.
std::vector<StoredVariable> all_variables(const Fiber& fiber, std::size_t frame_index);
std::vector<StoredVariable> all_variables(const Closure& closure);

}  // namespace mood
