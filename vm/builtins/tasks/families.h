// The functions that add_task_builtins() calls, and the parts of the scheduler that each is given.
#pragma once

namespace mood {

class BuiltinTable;
class Channels;
class ChannelSweeper;
class Coordinator;
class Jobs;
class Mailboxes;
class Pauses;
class RunHistory;
class RunQueue;
class Scheduler;
class Scopes;
class TaskEndings;
class TaskSettings;
class TaskTable;
class TaskTurns;
class Timeline;
class Transaction;
class Waits;

struct TaskControls {
  TaskTable& tasks;
  Waits& waits;
  Pauses& pauses;
  TaskEndings& endings;
  TaskTurns& turns;
  const TaskSettings& settings;
};
// Suspending, resuming, killing, task-local storage and transactions.
void add_suspending_builtins(BuiltinTable& table, TaskControls controls);

struct TaskViews {
  const Scheduler& scheduler;
  const TaskTable& tasks;
  const RunQueue& queue;
  const Transaction& transaction;
  const RunHistory& history;
  const Timeline& timeline;
};
// The builtins that report on tasks and queues, and change nothing.
void add_listing_builtins(BuiltinTable& table, TaskViews views);

void add_thread_builtins(BuiltinTable& table, Jobs& jobs);

struct JoinControls {
  Coordinator& coordinator;
  TaskTable& tasks;
  Mailboxes& mailboxes;
  TaskEndings& endings;
  const TaskSettings& settings;
};
// Joining, cancelling and mailboxes.
void add_join_builtins(BuiltinTable& table, JoinControls controls);

struct ChannelControls {
  Coordinator& coordinator;
  Channels& channels;
  ChannelSweeper& sweeper;
  const Scopes& scopes;
  const TaskSettings& settings;
  const Timeline& timeline;
};
// Channels, timers and task_select().
void add_channel_builtins(BuiltinTable& table, ChannelControls controls);

struct ScopeControls {
  Coordinator& coordinator;
  Scopes& scopes;
  TaskEndings& endings;
  const TaskSettings& settings;
  const Timeline& timeline;
};
void add_scope_builtins(BuiltinTable& table, ScopeControls controls);

}  // namespace mood
