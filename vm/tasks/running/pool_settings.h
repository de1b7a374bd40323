// The operator's settings for the pool of threads that do blocking work.
#pragma once

#include <cstddef>
#include <functional>

namespace mood {

struct PoolSettings {
  static constexpr std::size_t kDefaultThreads = 4;

  // The size of the pool at first, and the most that thread_pool() may ask for. With 0, jobs run on
  // the scheduler's own thread, in a repeatable order; only those that mostly wait get a thread.
  std::size_t threads = kDefaultThreads;
  // Called on another thread when a job has finished, so that the owner calls run_slice() soon.
  std::function<void()> wake_up;
};

}  // namespace mood
