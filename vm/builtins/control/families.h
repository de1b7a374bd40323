// The functions that add_control_builtins() calls, each of which adds one family.
#pragma once

#include "vm/runtime/builtin_table.h"

namespace mood {

void add_language_builtins(BuiltinTable& table);
void add_frame_builtins(BuiltinTable& table);
void add_reflection_builtins(BuiltinTable& table);

}  // namespace mood
