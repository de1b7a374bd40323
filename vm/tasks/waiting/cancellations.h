// Remembers who has cancelled a task, so that a cancellation reaches only code that they may stop.
#pragma once

#include "vm/tasks/state/task.h"

namespace mood {

class World;

// Null if this programmer has not cancelled the task.
const Cancellation* find_cancellation(const Task& task, ObjId by);
// Adds the cancellation, or replaces the same programmer's earlier one.
void note_cancellation(Task& task, Cancellation cancellation);

// Whether the task's innermost call is to know that the task has been cancelled.
bool feels_cancelled(const World& world, const Task& task);
// Whether the task's innermost call is to get E_INTRPT rather than wait under `account`.
bool owes_interrupt(const World& world, const Task& task, ObjId account);
// Notes that it gets that E_INTRPT. Those who may not stop this call are still owed theirs.
void settle_interrupts(const World& world, Task& task, ObjId account);

}  // namespace mood
