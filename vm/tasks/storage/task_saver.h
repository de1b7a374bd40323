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
class Timeline;

class TaskSaver final : public TaskSource {
 public:
  TaskSaver(ChangeSet& changes, Records& records, const Timeline& timeline)
      : changes_(changes), records_(records), timeline_(timeline) {}

  std::size_t change_count() const override { return changes_.size(); }
  std::size_t fresh_bytes() const override { return changes_.fresh_bytes; }
  void take_changes(TaskChanges& changes) override;

 private:
  ChangeSet& changes_;
  Records& records_;
  const Timeline& timeline_;
};

}  // namespace mood
