// Shares out the scheduler's time between typed lines, due tasks and chores.
#pragma once

#include <optional>

#include "vm/platform/clock.h"

namespace mood {

class Chores;
class InputQueue;
class Jobs;
class RunQueue;
class Supervisor;
class Timeline;
class Transaction;
struct Task;

class TimeSharing {
 public:
  struct Needs {
    RunQueue& queue;
    InputQueue& inputs;
    Chores& chores;
    Jobs& jobs;
    Supervisor& supervisor;
    Transaction& transaction;
    const Timeline& timeline;
  };

  explicit TimeSharing(Needs needs) : use_(needs) {}

  // See the functions of Scheduler that have the same names.
  void run_slice();
  void serve_light_input();
  void end_slice() { stopped_ = true; }
  std::optional<Microseconds> next_due() const;

 private:
  Task* pick_task();
  bool take_turn();
  void serve_input();
  Microseconds spend_until(Microseconds now);

  Needs use_;
  Microseconds now_ = 0;  // As of the end of the last turn.
  Microseconds slice_left_ = 0;
  Microseconds worked_before_slice_ = 0;
  bool stopped_ = false;
  Microseconds input_lead_ = 0;  // How much more time input has lately had than tasks.
};

}  // namespace mood
