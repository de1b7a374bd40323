#include "vm/builtins/tasks/tasks.h"

#include "vm/builtins/tasks/coordinator.h"
#include "vm/builtins/tasks/families.h"
#include "vm/tasks/scheduler_internals.h"

namespace mood {

void add_task_builtins(BuiltinTable& table, Scheduler& scheduler) {
  SchedulerInternals& parts = internals_of(scheduler);
  add_suspending_builtins(
      table, {parts.tasks, parts.waits, parts.pauses, parts.endings, parts.turns, parts.settings});
  add_listing_builtins(table, {scheduler, parts.tasks, parts.queue, parts.transaction,
                               parts.costs.history(), parts.timeline});
  add_thread_builtins(table, parts.jobs);

  auto& coordinator = table.own<Coordinator>(
      Coordinator::Needs{parts.tasks, parts.waits, parts.kept, parts.channels, parts.scopes,
                         parts.pauses, parts.settings});
  add_join_builtins(table,
                    {coordinator, parts.tasks, parts.mailboxes, parts.endings, parts.settings});
  add_channel_builtins(table, {coordinator, parts.channels, parts.sweeper, parts.scopes,
                               parts.settings, parts.timeline});
  add_scope_builtins(table,
                     {coordinator, parts.scopes, parts.endings, parts.settings, parts.timeline});
}

}  // namespace mood
