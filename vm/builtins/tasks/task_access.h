// What a builtin's caller may see of another task, and do to it.
#pragma once

#include "vm/runtime/call.h"
#include "vm/runtime/traceback.h"
#include "vm/tasks/state/task.h"

namespace mood {

// Whether the programmer may kill or cancel the task. That depends on whose code it is waiting in,
// or on the player that it reads from. Any code may stop the task that it runs in.
inline bool may_kill(const Call& call, const Task& task) {
  return task.state == TaskState::Running || call.controls(task.account);
}

// Whether the programmer may wait for the task's result. A task that waits for itself gets none.
inline bool may_join(const Call& call, const Task& task) {
  return task.state == TaskState::Running || call.controls(task.owner());
}

// Whether the task's outermost or innermost verb is the programmer's to see and to send mail to.
inline bool has_part_in(const Call& call, const Task& task) {
  return may_join(call, task) || call.programmer() == task.top().programmer;
}

// Where the task was forked, as {object, verb, line}. It is an empty list if the task was not
// forked, or if the programmer has no part in it.
inline Value fork_site(const Call& call, const Task& task) {
  if (task.kind != TaskKind::Forked || !has_part_in(call, task)) {
    return Value::list_of();
  }
  const Activation& root = task.root();
  return Value::list_of({visible_to(call.world(), root.definer, call.programmer()),
                         root.routine->verb_names, task.fork_line});
}

}  // namespace mood
