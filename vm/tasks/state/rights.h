// Who may do what to a task.
//
// kill_task() asks whose code the task is running now, and old cores rely on that: a wizard's verb
// cannot be stopped halfway by the programmer who called it. Nothing else may give more power. An
// effect can land long after it was asked for, so these are asked again at that moment.
#pragma once

#include "db/world/world.h"
#include "vm/tasks/state/task.h"

namespace mood {

inline bool controls(const World& world, ObjId who, ObjId owner) {
  return who == owner || world.is_wizard(who);
}

// Whether `who` may interrupt a wait of the task's innermost call. `account` is the one that the
// wait is queued under, which for read() is that of the player.
inline bool may_stop(const World& world, ObjId who, const Task& task, ObjId account) {
  return who == account || controls(world, who, task.top().programmer);
}

}  // namespace mood
