// The scheduler's parts, wired together. Outside this folder, only the task builtins use them.
#pragma once

#include "db/journal/journal.h"
#include "vm/platform/rationed_log.h"
#include "vm/runtime/task_host.h"
#include "vm/tasks/accounting/admission.h"
#include "vm/tasks/accounting/disk_watch.h"
#include "vm/tasks/accounting/memory_watch.h"
#include "vm/tasks/accounting/run_costs.h"
#include "vm/tasks/accounting/suspects.h"
#include "vm/tasks/queue/input_queue.h"
#include "vm/tasks/queue/run_queue.h"
#include "vm/tasks/running/chores.h"
#include "vm/tasks/running/endings.h"
#include "vm/tasks/running/forks.h"
#include "vm/tasks/running/holds.h"
#include "vm/tasks/running/jobs.h"
#include "vm/tasks/running/owner_kills.h"
#include "vm/tasks/running/pauses.h"
#include "vm/tasks/running/supervisor.h"
#include "vm/tasks/running/task_ids.h"
#include "vm/tasks/running/time_sharing.h"
#include "vm/tasks/running/turns.h"
#include "vm/tasks/scheduler.h"
#include "vm/tasks/state/activity.h"
#include "vm/tasks/state/settings.h"
#include "vm/tasks/state/task_table.h"
#include "vm/tasks/state/task_witness.h"
#include "vm/tasks/state/timeline.h"
#include "vm/tasks/state/transaction.h"
#include "vm/tasks/storage/records.h"
#include "vm/tasks/storage/task_restorer.h"
#include "vm/tasks/storage/task_saver.h"
#include "vm/tasks/waiting/channel_sweeper.h"
#include "vm/tasks/waiting/channels.h"
#include "vm/tasks/waiting/kept_outcomes.h"
#include "vm/tasks/waiting/mailboxes.h"
#include "vm/tasks/waiting/scopes.h"
#include "vm/tasks/waiting/waits.h"

namespace mood {

// Each part is given only parts that are declared before it. This struct is also the TaskHost, and
// passes the interpreter's requests on to the parts.
struct SchedulerInternals final : TaskHost {
  SchedulerInternals(const Scheduler::Needs& needs, PoolSettings pool);

  std::optional<Int> admit_fork(ObjId programmer) override;
  Raised refusal_of_fork(ObjId programmer) override;
  void enqueue_fork(Int id, double delay_seconds, bool named, Closure::Pointer body) override;
  Result offload(const Call& call, BlockingJob job) override;
  Result yield(const Call& call, Value answer) override;
  bool is_out_of_memory() override;
  void watched_frame_ended(std::size_t depth) override;

  const Scheduler::Needs use;

  // state/ and queue/
  Timeline timeline{use.clock};
  TaskSettings settings{use.world, use.options};
  TaskTable tasks;
  Transaction transaction{use.world.journal()};
  TaskWitness witness{use.world.journal().authors(), tasks};
  ActivityRecorder activity;
  RunQueue queue;
  InputQueue inputs;

  // waiting/
  Waits waits{queue, transaction, timeline};
  KeptOutcomes kept{transaction};
  Mailboxes mailboxes{waits, transaction};
  Channels channels{waits, transaction, timeline, use.world.dialect()};
  Scopes scopes{waits, transaction, settings};
  ChannelSweeper sweeper{{use.world, tasks, waits, scopes, channels, timeline}};

  // accounting/
  MemoryWatch memory{use.clock, use.log};
  DiskWatch disk{use.world, use.log};
  Admission admission{{settings, queue, waits, scopes, memory, disk}};
  RunCosts costs{settings, scopes, timeline.now()};
  Suspects suspects{timeline.now()};

  // running/
  RationedLog reports{use.log, use.clock, "tracebacks and lag"};
  TaskIds ids{tasks, kept, use.random};
  TaskEndings endings{{tasks, waits, transaction, kept, channels, scopes, costs.totals()}};
  Forks forks{{tasks, waits, scopes, endings, transaction, costs.totals()}};
  Pauses pauses{{tasks, admission, waits, mailboxes, scopes, transaction}};
  Jobs jobs;
  Holds holds{{tasks, queue, scopes, endings, suspects, activity, use.log}};
  OwnerKills owner_kills{{tasks, queue, endings, transaction, timeline}};
  TaskTurns turns{{use.interpreter, tasks, transaction, pauses, endings, costs, memory, disk,
                   settings, activity, suspects, timeline}};
  Supervisor supervisor{
      {use.world, use.interpreter, ids, turns, transaction, reports, timeline, activity}};
  Chores chores{{use.world, channels, scopes, holds, supervisor}};
  TimeSharing time_sharing{{queue, inputs, chores, jobs, supervisor, transaction, timeline}};

  // storage/
  Records records{channels, scopes, timeline};
  Thawer thawer{use.world, use.builtins};
  TaskRestorer restorer{{thawer, records, tasks, waits, kept, scopes, timeline, use.log}};
  TaskSaver saver{{transaction.changes(), records, tasks, restorer, timeline}};
};

inline SchedulerInternals& internals_of(Scheduler& scheduler) {
  return *scheduler.parts_;
}

}  // namespace mood
