// What an operator may see of a running world. None of it holds a task's arguments or variables.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "db/store/backups.h"
#include "db/store/store.h"
#include "server/control/workers.h"
#include "server/session/sessions.h"
#include "vm/holdings/surveyor.h"
#include "vm/platform/clock.h"
#include "vm/tasks/state/reports.h"

namespace mood::control {

struct MemoryReadings {
  std::int64_t in_use = 0;  // As the cap counts it.
  std::int64_t cap = 0;
  bool is_surveying = false;
  std::shared_ptr<const holdings::FinishedSurvey> survey;  // The latest, or null if there is none.
  Microseconds survey_age = 0;
};

// The figures of a running world at one moment.
struct Readings {
  bool is_healthy() const { return store.failure.empty() && store.displacement.empty(); }

  Microseconds uptime = 0;
  std::size_t resident_bytes = 0;
  SchedulerStatus scheduler;  // Its `costliest_verbs` lists no object and name twice.
  SessionTotals sessions;
  StoreStatistics store;
  std::vector<WorkerTypeSummary> workers;
  BackupRecord backups;
  MemoryReadings memory;
};

class Monitor {
 public:
  struct Needs {
    const std::string& world_path;
    const Clock& clock;
    Scheduler& scheduler;
    const Sessions& sessions;
    const Store& store;
    const BackupRecord& backups;
    const Workers& workers;
  };

  explicit Monitor(Needs needs);

  // This and status() may start a survey of memory, but never wait for one.
  Readings read() const;
  // The results of the control methods `status` and `tasks`.
  Value status() const;
  Value tasks(std::size_t limit) const;

 private:
  MemoryReadings read_memory() const;

  Needs use_;
  holdings::Surveyor& surveyor_;
  Microseconds started_;
};

}  // namespace mood::control
