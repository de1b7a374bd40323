// How the server wants a task that it starts to be run and reported.
#pragma once

#include <functional>

#include "vm/tasks/state/reports.h"

namespace mood {

struct TaskOptions {
  TaskKind kind = TaskKind::Server;
  // From new_task_id(), for a caller that needs it beforehand; 0 draws one. A command passes the id
  // and `local` that :do_command's task returned with, since MOO code sees the two as one task.
  Int id = 0;
  Value local = Value::none();
  // Whether an error or an exhausted limit goes to #0's handler, and then to the player.
  bool calls_handlers = true;
  bool tells_player = true;
  // If set, is told once how the task ended, at once or after any number of waits. It must not run
  // a task. A restart forgets it.
  std::function<void(const TaskResult&)> on_end;
};

}  // namespace mood
