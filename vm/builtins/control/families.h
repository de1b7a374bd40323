// The families that add_control_builtins() is made of.
#pragma once

#include "vm/runtime/builtin_table.h"

namespace mood {

void add_language_builtins(BuiltinTable& table);
void add_frame_builtins(BuiltinTable& table);
void add_reflection_builtins(BuiltinTable& table);

}  // namespace mood
