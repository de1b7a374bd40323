// Work that would stall the scheduler, in the form in which the thread pool runs it.
#pragma once

#include <functional>
#include <string>

#include "vm/runtime/outcome.h"

namespace mood {

struct BlockingJob {
  // Runs on the scheduler's thread, and turns the work's bytes into MOO values.
  using Finish = std::function<Outcome()>;

  // Runs on another thread, so it must hold no Value: reference counts are not atomic. Nor may the
  // Finish that it returns hold one.
  std::function<Finish()> work;
  // Asks the work to stop. If set, it is called on the scheduler's thread when the task is killed
  // or cancelled, or the server stops.
  std::function<void()> interrupt;
  // What queued_tasks() shows in place of a time. By default, the builtin's name.
  std::string description;
  // True for a job that mostly waits, as exec() does. Such a job always suspends its task, and gets
  // a thread to itself so that it does not hold up other jobs.
  bool waits = false;
  // If true, the task runs straight after the Finish instead of waiting for its turn, so that no
  // other code meets what the Finish made (a new connection, say) before the task does.
  bool resumes_at_once = false;
};

}  // namespace mood
