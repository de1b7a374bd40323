// Hands the store the tasks and records that have changed since it last asked.
//
// This folder lets waiting tasks outlive the process. To *freeze* a task is to turn its frames into
// a form that names source text and places in the syntax tree, never bytecode (freeze.h), so that a
// later release can *thaw* it (thaw.h). stored_forms.h adds what the scheduler knows of the task,
// such as what it waits for. A *record* is scheduler state that is no task: a channel, a message,
// a scope, an outcome or a counter (records.h). TaskSaver is the way out to the store, and
// TaskRestorer the way back in.
#pragma once

#include "db/store/rows/task_source.h"
#include "vm/tasks/state/change_set.h"

namespace mood {

class Records;
class TaskRestorer;
class TaskTable;
class Timeline;

class TaskSaver final : public TaskSource {
 public:
  struct Needs {
    ChangeSet& changes;
    Records& records;
    const TaskTable& tasks;
    const TaskRestorer& restorer;
    const Timeline& timeline;
  };

  explicit TaskSaver(Needs needs) : use_(needs) {}

  std::size_t change_count() const override { return use_.changes.size(); }
  std::size_t fresh_bytes() const override { return use_.changes.fresh_bytes; }
  void take_changes(TaskChanges& changes) override;
  void put_all(TaskSink& sink) const override;

 private:
  Needs use_;
};

}  // namespace mood
