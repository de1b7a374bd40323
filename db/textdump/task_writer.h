// Writes a dump's queued, suspended and interrupted tasks.
#pragma once

#include <span>

#include "db/textdump/classic_task.h"
#include "db/textdump/value_writer.h"

namespace mood::textdump {

// The caller must see to it that each frame's source is code that ToastStunt accepts, and that each
// continuation is one that ToastStunt's own builtins have.
void write_tasks(ValueWriter& out, std::span<const ClassicTask> tasks);

}  // namespace mood::textdump
