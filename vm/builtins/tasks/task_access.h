// What a builtin's caller may see of another task, and do to it.
#pragma once

#include "vm/runtime/call.h"
#include "vm/runtime/traceback.h"
#include "vm/tasks/state/task.h"

namespace mood {

// Whether the programmer may join, cancel or send to the task. That is so for the running task, and
// for a wizard, the programmer of the task's innermost verb, and the programmer that the task began
// as, who keeps control while it waits inside someone else's verb. A task in read() is queued under
// the player that it reads from, but that gives the player no control of it.
inline bool controls_task(const Call& call, const Task& task) {
  return task.state == TaskState::Running || call.programmer() == task.first_owner() ||
         call.controls(task.top().programmer);
}

// Where the task was forked, as {object, verb, line}, or an empty list if it was not forked.
inline Value fork_site(const Call& call, const Task& task) {
  if (task.kind != TaskKind::Forked) {
    return Value::list_of();
  }
  const Activation& root = task.root();
  return Value::list_of({visible_to(call.world(), root.definer, call.programmer()),
                         root.routine->verb_names, task.fork_line});
}

}  // namespace mood
