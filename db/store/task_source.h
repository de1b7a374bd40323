// How the scheduler's state passes to the store and back, one task at a time.
#pragma once

#include <string_view>

#include "db/loading/stored_task.h"

namespace mood {

// Takes what a store holds: all the records, then the tasks, in no set order. The world is
// complete by then.
class TaskSink {
 public:
  virtual ~TaskSink() = default;
  virtual void put_record(const StoredRecord& record) = 0;
  virtual void put_task(const StoredTask& task) = 0;
};

// Takes changes. A put adds or replaces; erasing what was never put is harmless but not free. If
// one id comes twice, the later wins.
class TaskChanges : public TaskSink {
 public:
  virtual void erase_record(std::string_view kind, Int id) = 0;
  virtual void erase_task(Int id) = 0;
};

// The scheduler, as the store sees it.
class TaskSource {
 public:
  virtual ~TaskSource() = default;
  // How many changes take_changes() would report. Cheap, and also asked while a task runs.
  virtual std::size_t change_count() const = 0;
  // Reports the present state of what changed since the last call, leaving out a task that came
  // and went meanwhile. No task is running.
  virtual void take_changes(TaskChanges& changes) = 0;
};

}  // namespace mood
