// What running MOO code needs from the scheduler.
#pragma once

#include <optional>

#include "vm/runtime/blocking_job.h"
#include "vm/runtime/fiber.h"

namespace mood {

class TaskHost {
 public:
  virtual ~TaskHost() = default;

  // The id for a task about to be forked, or nothing if that would pass a limit.
  virtual std::optional<Int> admit_fork(ObjId programmer) = 0;
  // The error for a fork that admit_fork() has just refused.
  virtual Raised refusal_of_fork(ObjId programmer) = 0;
  // Queues the new task. It always follows a successful admit_fork(), and is a commit point.
  virtual void enqueue_fork(Int id, double delay_seconds, bool named, Closure::Pointer body) = 0;

  // Makes the running task wait for the job, and returns Suspended or the reason why not.
  virtual Result offload(const Call& call, BlockingJob job) = 0;
  // Makes the running task give up its turn, after which the builtin returns `answer`. Returns
  // Suspended or the reason why the task cannot wait.
  virtual Result yield(const Call& call, Value answer) = 0;

  // Whether the running task has made the process grow by more than it may.
  virtual bool is_out_of_memory() = 0;

  // A frame marked `watched` is ending, by return, error or abort. The root's depth is 1.
  virtual void watched_frame_ended(std::size_t depth) = 0;
};

}  // namespace mood
