// Commits or rolls back three things together: the world's journal, unsent output, and the
// scheduler's own undo log.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "vm/tasks/state/change_set.h"
#include "vm/tasks/state/connections.h"
#include "vm/tasks/state/task.h"

namespace mood {

class Journal;

class Transaction {
 public:
  explicit Transaction(Journal& journal) : journal_(journal) {}

  // What the store has yet to be given. It builds up over many transactions.
  ChangeSet& changes() { return changes_; }
  // Whether the open transaction has changed any object.
  bool has_changed_world() const;
  // Whether it has changed another task, a channel or a scope.
  bool has_changed_tasks() const { return !undo_.empty(); }

  Audience& audience() const { return *audience_; }
  void set_audience(Audience* audience) { audience_ = audience != nullptr ? audience : &nobody_; }

  // Only what a running task does can be rolled back. At other times, on_rollback() records
  // nothing.
  bool is_undoable() const { return undoable_; }
  void set_undoable(bool undoable) { undoable_ = undoable; }

  // Records an action that undoes a change. A rollback runs these last first, so each finds things
  // as its change left them.
  template <typename Action>
  void on_rollback(Action&& action) {
    if (undoable_) {
      undo_.emplace_back(std::forward<Action>(action));
    }
  }
  // Makes a promise, for an effect that could not be undone. The action always waits for the next
  // commit(), even when no task is running, and a rollback discards it.
  void on_commit(std::function<void()> action) { promised_.push_back(std::move(action)); }

  // Keeps an ended task until the commit, since an undo action may revive it. exhume() gives back
  // the task that was buried last.
  void bury(std::unique_ptr<Task> task) { buried_.push_back(std::move(task)); }
  std::unique_ptr<Task> exhume();

  void commit();
  // Call it only after the task has stopped running, and set_undoable(false) has been called.
  void rollback(bool keeps_output);

 private:
  void keep_promises();

  Journal& journal_;
  ChangeSet changes_;
  Audience nobody_;
  Audience* audience_ = &nobody_;
  bool undoable_ = false;
  std::vector<std::function<void()>> undo_;
  std::vector<std::function<void()>> promised_;
  std::vector<std::unique_ptr<Task>> buried_;
};

}  // namespace mood
