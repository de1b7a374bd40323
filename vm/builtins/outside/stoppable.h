// Blocking work that ends early when its task does.
#pragma once

#include <functional>
#include <string>

#include "vm/runtime/blocking_job.h"
#include "vm/runtime/call.h"

namespace mood {

using ShouldStop = std::function<bool()>;

struct StoppableJob {
  // Asks now and then whether it should stop, and if so returns anything.
  std::function<BlockingJob::Finish(const ShouldStop&)> work;
  // As in BlockingJob.
  std::string description;
  bool waits = false;
};

// On the pool, the work stops when the task is killed. After set_thread_mode(0), it stops when the
// task runs out of seconds.
Result run_stoppable(const Call& call, StoppableJob job);

}  // namespace mood
