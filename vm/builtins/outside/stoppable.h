// Runs blocking work that ends early if its task is killed or runs out of time.
#pragma once

#include <functional>
#include <string>

#include "vm/runtime/blocking_job.h"
#include "vm/runtime/call.h"

namespace mood {

using ShouldStop = std::function<bool()>;

struct StoppableJob {
  // The work must call its ShouldStop now and then, and return soon if that gives true. What it
  // returns then is ignored.
  std::function<BlockingJob::Finish(const ShouldStop&)> work;
  // These two mean the same as in BlockingJob.
  std::string description;
  bool waits = false;
};

// Normally the work runs on the thread pool, and is stopped if the task is killed, or with E_QUOTA
// if it fills the process's memory. After set_thread_mode(0), a job without `waits` runs at once on
// the scheduler's thread instead, and is stopped when the task runs out of seconds.
Result run_stoppable(const Call& call, StoppableJob job);

}  // namespace mood
