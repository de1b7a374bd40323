// What a builtin's caller may see of another task, and do to it.
#pragma once

#include "vm/runtime/call.h"
#include "vm/runtime/traceback.h"
#include "vm/tasks/state/task.h"

namespace mood {

// A task stays its first programmer's while it waits inside another's verb. The player that it
// reads from is no owner, though the task is in that player's queue.
inline bool controls_task(const Call& call, const Task& task) {
  return task.state == TaskState::Running || call.programmer() == task.first_owner() ||
         call.controls(task.top().programmer);
}

// {object, verb, line}; empty for a task that was not forked.
inline Value fork_site(const Call& call, const Task& task) {
  if (task.kind != TaskKind::Forked) {
    return Value::list_of();
  }
  const Activation& root = task.root();
  return Value::list_of({visible_to(call.world(), root.definer, call.programmer()),
                         root.routine->verb_names, task.fork_line});
}

}  // namespace mood
