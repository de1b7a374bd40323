// Makes tasks wait for the pool's jobs, and wakes them with the results.
#pragma once

#include <map>
#include <vector>

#include "vm/runtime/call.h"
#include "vm/tasks/running/pool_settings.h"
#include "vm/tasks/running/thread_pool.h"
#include "vm/tasks/state/connections.h"

namespace mood {

class Pauses;
class TaskSettings;
class Waits;
struct Task;

class Jobs {
 public:
  Jobs(Pauses& pauses, Waits& waits, const TaskSettings& settings, PoolSettings pool)
      : pauses_(pauses),
        waits_(waits),
        settings_(settings),
        most_threads_(pool.threads),
        pool_(pool.threads, std::move(pool.wake_up)) {}
  ~Jobs();

  // How many jobs are under way, whether or not their tasks still want them.
  std::size_t size() const { return pending_.size(); }
  // The ids of the jobs under way, for threads(). Jobs that mostly wait are left out.
  std::vector<Int> handles() const;
  // Resizes the thread pool, up to the operator's limit in PoolSettings::threads.
  void set_threads(std::size_t threads);

  // See TaskHost::offload().
  Result start(const Call& call, BlockingJob job);
  bool has_results() const { return !pending_.empty() && pool_.has_done(); }
  // Wakes the tasks whose jobs have finished. Call it only between tasks. `resume` is called to run
  // a woken task whose job has `resumes_at_once`.
  void deliver_results(const std::function<void(Task&)>& resume);
  // Blocks until a job has finished. Returns false at once if no job is under way.
  bool await_result();

 private:
  struct Pending {
    WaitTicket ticket;
    std::function<void()> interrupt;
    bool waits = false;
    bool resumes_at_once = false;
  };

  void abandon(Int handle);

  Pauses& pauses_;
  Waits& waits_;
  const TaskSettings& settings_;
  std::size_t most_threads_;
  std::map<Int, Pending> pending_;
  std::size_t waiting_jobs_ = 0;  // How many of `pending_` mostly wait. They have their own limit.
  Int last_handle_ = 0;
  ThreadPool pool_;
};

}  // namespace mood
