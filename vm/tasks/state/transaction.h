// Commit points: joins the world's journal, unsent output and the scheduler's own undo log.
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

  // What the store has yet to hear about. It gathers over many transactions.
  ChangeSet& changes() { return changes_; }
  // Whether the open transaction has changed any object.
  bool has_changed_world() const;

  Audience& audience() const { return *audience_; }
  void set_audience(Audience* audience) { audience_ = audience != nullptr ? audience : &nobody_; }

  // Only what a running task does can be rolled back. At other times nothing is recorded.
  bool is_undoable() const { return undoable_; }
  void set_undoable(bool undoable) { undoable_ = undoable; }

  // Undo actions run last first, so each finds things as its change left them.
  template <typename Action>
  void on_rollback(Action&& action) {
    if (undoable_) {
      undo_.emplace_back(std::forward<Action>(action));
    }
  }
  // For what cannot be taken back. It always waits for the next commit().
  void on_commit(std::function<void()> action) { promised_.push_back(std::move(action)); }

  // Keeps an ended task while an undo action may want it. exhume() gives back the latest.
  void bury(std::unique_ptr<Task> task) { buried_.push_back(std::move(task)); }
  std::unique_ptr<Task> exhume();

  void commit();
  // The task has stopped running.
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
