// Work that would stall the scheduler, in the form that the pool runs.
#pragma once

#include <functional>
#include <string>

#include "vm/runtime/outcome.h"

namespace mood {

struct BlockingJob {
  // Runs on the scheduler's thread, and turns the work's bytes into MOO values.
  using Finish = std::function<Outcome()>;

  // Runs on another thread, so it holds no Value. Nor does the Finish that it returns.
  std::function<Finish()> work;
  // If set, is called on the scheduler's thread when the task is killed or the server stops.
  std::function<void()> interrupt;
  // What queued_tasks() shows in place of a time. By default, the builtin's name.
  std::string description;
  // It mostly waits, as exec() does: it always suspends, and must not keep other jobs waiting.
  bool waits = false;
  // Its task goes on straight after the Finish, so nothing else can meet what that made first.
  bool resumes_at_once = false;
};

}  // namespace mood
