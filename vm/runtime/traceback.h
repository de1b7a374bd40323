// A fiber's frames as MOO code and players are shown them.
#pragma once

#include "vm/runtime/fiber.h"

namespace mood {

class World;

struct StackView {
  bool with_top = true;
  bool with_lines = false;
  bool with_variables = false;
  // Anonymous objects that this programmer does not control are shown as invalid ones.
  ObjId viewer = kNothing;
  std::size_t outermost = 0;  // The index of the last frame to show.
};

// As callers() and task_stack() give it, innermost first.
Value stack_list(const World& world, const Fiber& fiber, const StackView& view);

// Whether an earlier stack_list(), with lines and without variables, is right for the present
// frames too. Never so if it would show a builtin or anything but a numbered object.
bool is_stack_list_of(const Value& list, const Fiber& fiber, std::size_t outermost);

// The lines of a traceback, the first of which ends in `message`.
Value traceback_lines(const Fiber& fiber, std::string_view message);

int current_line(const Frame& frame);

// The value itself, or an invalid stand-in if it is an anonymous object not `viewer`'s to see.
Value visible_to(const World& world, const Value& value, ObjId viewer);

// Maps from name to value, of the variables that have one.
Value variable_map(const Fiber& fiber, std::size_t frame_index);
Value variable_map(const Closure& closure);

}  // namespace mood
