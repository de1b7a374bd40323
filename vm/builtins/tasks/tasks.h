// The builtins that suspend, list, end and coordinate tasks.
//
// The mechanisms live in vm/tasks/. These builtins check arguments, permissions and limits, and
// then call them. Each file is given only the parts of the scheduler that it needs (families.h).
// suspending.cpp holds suspend(), kill_task(), commit() and their kin, local_storage.cpp holds
// task_local(), listing.cpp holds the builtins that only look, and threads.cpp those of the pool.
//
// The rest let tasks work together, as docs/tasks.md describes. To *join* a task is to wait for it
// to end, and to *cancel* it is to raise E_INTRPT at its present or next wait. A *mailbox* is one
// task's own queue of messages. All three are in joining.cpp. A *channel* is a bounded queue of
// values between tasks (channels.cpp). A *scope* ties forks and channels to the verb that opened
// it, so that they do not outlive the verb (scopes.cpp). A *case* is one thing that a task can wait
// for, such as a join, a send or a receive, and task_select() waits for the first of several. The
// Coordinator (coordinator.h) checks, tries and waits for cases on behalf of all these builtins.
#pragma once

namespace mood {

class BuiltinTable;
class Scheduler;

// Gives each family the parts of the scheduler that it needs. No builtin may be called after the
// scheduler has been destroyed.
void add_task_builtins(BuiltinTable& table, Scheduler& scheduler);

}  // namespace mood
