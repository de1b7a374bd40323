// What an operator may see of a running world. None of it holds a task's arguments or variables.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "db/store/store.h"
#include "server/control/workers.h"
#include "server/session/sessions.h"
#include "vm/platform/clock.h"
#include "vm/tasks/state/reports.h"

namespace mood::control {

// The figures of a running world at one moment.
struct Readings {
  bool is_healthy() const { return store.failure.empty(); }

  Microseconds uptime = 0;
  std::size_t resident_bytes = 0;
  SchedulerStatus scheduler;  // Its `costliest_verbs` lists no object and name twice.
  SessionTotals sessions;
  StoreStatistics store;
  std::vector<WorkerTypeSummary> workers;
};

class Monitor {
 public:
  struct Needs {
    const std::string& world_path;
    const Clock& clock;
    const Scheduler& scheduler;
    const Sessions& sessions;
    const Store& store;
    const Workers& workers;
  };

  explicit Monitor(Needs needs) : use_(needs), started_(needs.clock.monotonic()) {}

  Readings read() const;
  // The results of the control methods `status` and `tasks`.
  Value status() const;
  Value tasks(std::size_t limit) const;

 private:
  Needs use_;
  Microseconds started_;
};

}  // namespace mood::control
