// Writes a dump's queued, suspended and interrupted tasks.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "db/textdump/classic_task.h"
#include "db/textdump/value_writer.h"

namespace mood::textdump {

// The tasks of a dump, in the order in which to write them. They are asked for one at a time, so
// that they need never all be in this form at once.
struct TaskSupply {
  TaskSupply() = default;
  // `tasks` must outlive the supply.
  TaskSupply(const std::vector<ClassicTask>& tasks);

  // Each task's state, which decides its section. A task that has none here is left out.
  std::vector<std::optional<StoredTask::State>> states;
  std::function<ClassicTask(std::size_t index)> task_at;
};

// The caller must see to it that each frame's source is code that the format's server accepts, that
// each continuation is one that its own builtins have, and that it has a section for each task.
void write_tasks(ValueWriter& out, const TaskSupply& tasks, int format);

}  // namespace mood::textdump
