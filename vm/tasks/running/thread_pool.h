// The threads that do what would stall the scheduler. Only bytes pass to and from them.
#pragma once

#include <condition_variable>
#include <deque>
#include <functional>
#include <map>
#include <mutex>
#include <thread>
#include <vector>

#include "vm/runtime/blocking_job.h"

namespace mood {

// Threads start when first needed. Call every public function on the scheduler's thread: only the
// work and `wake_up` run on the others.
class ThreadPool {
 public:
  using Work = std::function<BlockingJob::Finish()>;

  struct Done {
    Int handle = 0;
    BlockingJob::Finish finish;
  };

  ThreadPool(std::size_t threads, std::function<void()> wake_up)
      : size_(threads), wake_up_(std::move(wake_up)) {}
  // Drops the work that has not begun, and waits for the rest.
  ~ThreadPool();

  // With 0 threads, submit() does the work itself, unless it is work that mostly waits.
  void resize(std::size_t threads);
  // Hands over work, whose result take_done() will give under `handle`. With `waits`, it is work
  // that mostly waits, and gets a thread to itself.
  void submit(Int handle, Work work, bool waits);
  // Takes work out of the queue. Returns true if the work had not begun, and so never will.
  bool withdraw(Int handle);

  bool has_done() const;
  std::vector<Done> take_done();
  void wait_for_done();

 private:
  struct Queued {
    Int handle = 0;
    Work work;
  };

  void serve(std::size_t position);
  void perform(Int handle, const Work& work);

  mutable std::mutex mutex_;
  std::condition_variable work_came_;
  std::condition_variable work_done_;
  std::size_t size_;
  std::deque<Queued> queue_;
  std::vector<Done> done_;
  bool stopping_ = false;

  std::function<void()> wake_up_;
  std::vector<std::thread> workers_;
  std::map<Int, std::thread> loners_;  // The threads of work that mostly waits, by handle.
};

}  // namespace mood
