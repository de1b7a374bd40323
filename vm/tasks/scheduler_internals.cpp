#include "vm/tasks/scheduler_internals.h"

#include <utility>

namespace mood {

SchedulerInternals::SchedulerInternals(const Scheduler::Needs& needs, PoolSettings pool)
    : use(needs), jobs(pauses, waits, settings, std::move(pool)) {}

std::optional<Int> SchedulerInternals::admit_fork(ObjId programmer) {
  if (!admission.admits_fork(*tasks.running, programmer)) {
    return std::nullopt;
  }
  return ids.draw();
}

Raised SchedulerInternals::refusal_of_fork(ObjId programmer) {
  return admission.refusal_of_fork(*tasks.running, programmer);
}

void SchedulerInternals::enqueue_fork(Int id, double delay_seconds, bool named,
                                      Closure::Pointer body) {
  activity.note_fork(*tasks.running);
  forks.enqueue(id, delay_seconds, named, std::move(body));
}

Result SchedulerInternals::offload(const Call& call, BlockingJob job) {
  return jobs.start(call, std::move(job));
}

Result SchedulerInternals::yield(const Call& call, Value answer) {
  return pauses.pause(call, {.state = TaskState::Woken, .seconds = 0, .wake = std::move(answer)});
}

bool SchedulerInternals::is_out_of_memory() {
  disk.look_at_frames();
  return memory.is_exceeded();
}

void SchedulerInternals::watched_frame_ended(std::size_t depth) {
  if (tasks.running != nullptr) {
    endings.close_scopes(*tasks.running, depth);
  }
}

}  // namespace mood
