// Finds which of some integers are nowhere among the values that it is shown.
#pragma once

#include <span>
#include <unordered_set>
#include <vector>

#include "vm/tasks/state/task.h"

namespace mood {

class World;

// It looks inside lists and maps, keys included, to any depth. It does not follow a reference to a
// waif or an anonymous object, since look_in(World) covers all of those.
class IdSearch {
 public:
  // The ids must be in rising order, and there must be at least one.
  explicit IdSearch(std::vector<Int> ids);

  void look_in(const Value& value);
  // Looks in the properties of all objects, anonymous objects and waifs.
  void look_in(const World& world);
  // Looks in all that the task's code has, or is yet to be given.
  void look_in(const Task& task);

  std::vector<Int> missing() const;
  // How many values and holders it has looked at.
  std::size_t work() const { return work_; }

 private:
  void look_in_all(std::span<const Value> values);
  void look_in_extras(const TaskExtras& extras);
  void visit(const Value& value);

  std::vector<Int> ids_;
  std::vector<bool> found_;
  std::vector<const Value*> unopened_;         // Lists and maps whose items are yet to be visited.
  std::unordered_set<const Counted*> shared_;  // Large ones that have been met, and may be again.
  std::size_t work_ = 0;
};

}  // namespace mood
