#include "vm/live_dump.h"

#include <algorithm>
#include <string>
#include <tuple>
#include <vector>

#include "vm/classic/dump_stream.h"
#include "vm/tasks/scheduler_internals.h"
#include "vm/tasks/storage/stored_forms.h"

namespace mood {

void dump_live_world(Scheduler& scheduler, std::span<const FormerConnection> connections,
                     bool explains_fallback, const textdump::Sink& sink, Log& log) {
  const SchedulerInternals& parts = internals_of(scheduler);
  MOOD_ALWAYS_ASSERT(parts.tasks.running == nullptr);
  for (const Int id : parts.tasks.unreadable) {
    log.warning("task " + std::to_string(id) + " is left out of the dump: it was never restored");
  }
  std::vector<Task*> tasks = parts.tasks.all();
  // A task that waits for something outside the world is stored without its timeout.
  std::ranges::sort(tasks, {}, [](const Task* task) {
    return std::tuple(task->waits_outside() ? kNever : task->due(), task->order, task->id);
  });
  const auto task_at = [&](std::size_t place) {
    return stored_form(*tasks[place], parts.timeline);
  };
  classic::stream_dump({.world = parts.use.world,
                        .task_count = tasks.size(),
                        .task_at = task_at,
                        .connections = connections,
                        .channels = parts.channels.size(),
                        .scopes = parts.scopes.size()},
                       classic::own_format_of(parts.use.world, explains_fallback), sink, {}, log);
}

}  // namespace mood
