// How the scheduler's state passes to the store and back, one task at a time.
#pragma once

#include <string_view>

#include "db/loading/stored_task.h"

namespace mood {

// Receives the scheduler's state as a store loads it: all the records, then the tasks, in no set
// order. The world is completely loaded by then.
class TaskSink {
 public:
  virtual ~TaskSink() = default;
  virtual void put_record(const StoredRecord& record) = 0;
  virtual void put_task(const StoredTask& task) = 0;
};

// Receives changes to the scheduler's state, to be stored. A put adds or replaces; erasing what was
// never put is harmless but costs a query. If one id is given twice, the later call wins.
class TaskChanges : public TaskSink {
 public:
  virtual void erase_record(std::string_view kind, Int id) = 0;
  virtual void erase_task(Int id) = 0;
};

// The scheduler, as the store sees it.
class TaskSource {
 public:
  virtual ~TaskSource() = default;
  // How many changes take_changes() would report. It must be cheap, and may be called while a task
  // is running.
  virtual std::size_t change_count() const = 0;
  // An upper estimate of the bytes of new values that tasks have made since the last
  // take_changes(), wherever they put them.
  virtual std::size_t fresh_bytes() const { return 0; }
  // Reports the present state of what changed since the last call, leaving out any task that both
  // began and ended meanwhile. It is called only while no task is running.
  virtual void take_changes(TaskChanges& changes) = 0;
  // Reports all that the store should now hold, for a new file. Call it just after take_changes().
  virtual void put_all(TaskSink& sink) const = 0;
};

}  // namespace mood
