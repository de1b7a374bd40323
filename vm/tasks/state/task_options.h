// How the server wants a task that it starts to be run and reported.
#pragma once

#include <functional>

#include "vm/tasks/state/reports.h"

namespace mood {

struct TaskOptions {
  TaskKind kind = TaskKind::Server;
  // An id from new_task_id(), for a caller that needs the id beforehand; with 0, a new one is
  // drawn. A command passes the id and `local` that :do_command's task ended with, since MOO code
  // sees the two as one task.
  Int id = 0;
  Value local = Value::none();  // The task-local storage that the task begins with.
  // Whether an error or an exhausted limit goes to #0's handler, and then to the player.
  bool calls_handlers = true;
  bool tells_player = true;
  // If set, this is called once with how the task ended, whether at once or after any number of
  // waits. It must not run a task. It is not stored, so a restart forgets it.
  std::function<void(const TaskResult&)> on_end;
};

}  // namespace mood
