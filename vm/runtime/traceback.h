// Describes a fiber's frames for MOO code and for players: stack lists and tracebacks.
#pragma once

#include "vm/runtime/fiber.h"

namespace mood {

class World;

// What stack_list() is to show.
struct StackView {
  bool with_top = true;  // Whether to show the innermost frame.
  bool with_lines = false;
  bool with_variables = false;
  // Anonymous objects that this programmer does not control are shown as invalid ones.
  ObjId viewer = kNothing;
  std::size_t outermost = 0;  // The index of the last frame to show.
};

// The stack as callers() and task_stack() give it, innermost frame first.
Value stack_list(const World& world, const Fiber& fiber, const StackView& view);

// Whether `list`, made earlier by stack_list() with lines and without variables, describes the
// present frames too. Always false if the list would show a builtin, or a `this` or definer that is
// not a numbered object.
bool is_stack_list_of(const Value& list, const Fiber& fiber, std::size_t outermost);

// The lines of a traceback, the first of which ends in `message`.
Value traceback_lines(const Fiber& fiber, std::string_view message);

// The text, or its start and "..." if it is longer than `most_bytes`. Names and messages can be as
// long as any string, and a traceback would copy one for each frame.
std::string abridged(std::string_view text, std::size_t most_bytes = 4096);

int current_line(const Frame& frame);

// Returns the value itself, or an invalid stand-in if it is an anonymous object that `viewer` may
// not see.
Value visible_to(const World& world, const Value& value, ObjId viewer);

// Each returns a map from name to value, leaving out the variables that have no value.
Value variable_map(const Fiber& fiber, std::size_t frame_index);
Value variable_map(const Closure& closure);

}  // namespace mood
