#include "vm/builtins/outside/stoppable.h"

#include <atomic>
#include <memory>
#include <utility>

#include "vm/runtime/fiber.h"

namespace mood {

Result run_stoppable(const Call& call, StoppableJob job) {
  if (!call.frame().threaded && !job.waits) {
    const BlockingJob::Finish finish = job.work([&] { return call.out_of_time(); });
    return call.out_of_time() ? Result::aborted(AbortReason::Seconds) : call.finish(finish());
  }
  const auto stopped = std::make_shared<std::atomic<bool>>(false);
  return call.run_blocking({
      .work = [stopped,
               work = std::move(job.work)] { return work([&] { return stopped->load(); }); },
      .interrupt = [stopped] { *stopped = true; },
      .description = std::move(job.description),
      .waits = job.waits,
  });
}

}  // namespace mood
