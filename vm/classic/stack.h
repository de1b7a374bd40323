// Turns a classic operand stack into a stored frame's operands, and back.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "db/textdump/classic_task.h"
#include "db/value/text.h"
#include "vm/classic/layout.h"

namespace mood::classic {

// How a dump's strings were converted into the world's. It is needed because a classic loop over a
// string keeps its position in bytes, and a stored frame keeps it in characters.
struct DumpText {
  Text text;
  // True if read from a code page, where each byte became a character.
  bool was_transcoded = false;
};

// `roles` is the CallPlace::stack of the call at which the frame waits. Each function gives nothing
// if its input does not match the roles.
std::optional<std::vector<Value>> operands_from(std::span<const textdump::StackSlot> stack,
                                                std::span<const SlotRole> roles, DumpText dump);
std::optional<std::vector<textdump::StackSlot>> stack_from(std::span<const Value> operands,
                                                           std::span<const SlotRole> roles,
                                                           Text text);

}  // namespace mood::classic
