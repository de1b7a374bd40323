// Remembers how named forks ended for as long as their parents live, so that joining late works.
#pragma once

#include <unordered_map>

#include "vm/tasks/state/task.h"

namespace mood {

class Transaction;

// Each parent owns its children's outcomes, in TaskExtras::kept. This class indexes them by the
// child's id.
class KeptOutcomes {
 public:
  static constexpr std::size_t kMostPerParent = 1000;

  KeptOutcomes(Transaction& transaction) : transaction_(transaction) {}

  std::size_t size() const { return by_id_.size(); }
  const TaskOutcome* find(Int id) const;

  // Adds an outcome to the parent's. Beyond kMostPerParent, the oldest of the programmer who has
  // most there is forgotten, so that a flood of one's forks cannot spoil a join in another's verb.
  void keep(Task& parent, TaskOutcome outcome);
  // Indexes the outcomes of a parent that has been restored.
  void index(const Task& parent);
  // Takes the outcomes of a parent that is ending out of the index.
  void release(const Task& parent);

 private:
  void make_room(TaskExtras& extras);

  Transaction& transaction_;
  std::unordered_map<Int, const TaskOutcome*> by_id_;
};

}  // namespace mood
