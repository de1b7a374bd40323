#include "vm/builtins/outside/stoppable.h"

#include <atomic>
#include <cstdint>
#include <memory>
#include <new>
#include <utility>

#include "vm/runtime/fiber.h"
#include "vm/runtime/memory_guard.h"

namespace mood {
namespace {

// Watches what a job takes on its own thread. Each time that has grown by a step, it asks whether
// the process is full.
class JobMemory {
 public:
  explicit JobMemory(const std::function<bool()>& is_full) : is_full_(is_full) {}
  JobMemory(const JobMemory&) = delete;
  JobMemory& operator=(const JobMemory&) = delete;
  ~JobMemory() { allocation_meter.tallies = was_tallying_; }

  bool is_exhausted() {
    if (!is_exhausted_ && is_full_ && allocation_meter.live >= next_look_) {
      next_look_ = allocation_meter.live + kStepBytes;
      is_exhausted_ = is_full_();
    }
    return is_exhausted_;
  }

 private:
  static constexpr std::int64_t kStepBytes = 524'288;

  const std::function<bool()>& is_full_;
  bool was_tallying_ = std::exchange(allocation_meter.tallies, true);
  std::int64_t next_look_ = allocation_meter.live + kStepBytes;
  bool is_exhausted_ = false;
};

}  // namespace

Result run_stoppable(const Call& call, StoppableJob job) {
  if (!call.frame().threaded && !job.waits) {
    const Blocking waits = call.blocking();
    const BlockingJob::Finish finish = job.work([&] { return call.out_of_time(); });
    return call.out_of_time() ? Result::aborted(AbortReason::Seconds) : call.finish(finish());
  }
  const auto stopped = std::make_shared<std::atomic<bool>>(false);
  return call.run_blocking({
      .work =
          [stopped, work = std::move(job.work),
           is_full = memory_guard != nullptr ? memory_guard->fullness_gauge() : nullptr] {
            JobMemory memory(is_full);
            BlockingJob::Finish finish =
                work([&] { return stopped->load() || memory.is_exhausted(); });
            if (memory.is_exhausted()) {
              throw std::bad_alloc();
            }
            return finish;
          },
      .interrupt = [stopped] { *stopped = true; },
      .description = std::move(job.description),
      .waits = job.waits,
  });
}

}  // namespace mood
