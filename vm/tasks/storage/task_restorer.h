// Puts stored tasks and records back into the scheduler, when a world is loaded.
#pragma once

#include <vector>

#include "db/store/rows/task_source.h"
#include "vm/tasks/storage/thaw.h"

namespace mood {

class KeptOutcomes;
class Log;
class Records;
class Scopes;
class TaskTable;
class Timeline;
class Waits;
struct Task;

class TaskRestorer final : public TaskSink {
 public:
  struct Needs {
    Thawer& thawer;
    Records& records;
    TaskTable& tasks;
    Waits& waits;
    KeptOutcomes& kept;
    Scopes& scopes;
    const Timeline& timeline;
    Log& log;
  };

  explicit TaskRestorer(Needs needs) : use_(needs) {}

  // A record or task that cannot be read is logged, and stays in the store.
  void put_record(const StoredRecord& record) override;
  void put_task(const StoredTask& stored) override;
  // Gives those back as they came, except the tasks that have been killed since.
  void put_unreadable(TaskSink& sink) const;
  // Frees what only restoring needs. Returns false if nothing has been put since the last call.
  bool finish();

 private:
  void check_scopes(Task& task) const;

  Needs use_;
  bool is_restoring_ = false;
  std::vector<StoredRecord> unreadable_records_;
  std::vector<StoredTask> unreadable_tasks_;
};

}  // namespace mood
