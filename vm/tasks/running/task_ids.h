// Draws the ids of new tasks.
#pragma once

#include "vm/tasks/state/task.h"

namespace mood {

class KeptOutcomes;
class Random;
class TaskTable;

class TaskIds {
 public:
  TaskIds(const TaskTable& tasks, const KeptOutcomes& kept, Random& random)
      : tasks_(tasks), kept_(kept), random_(random) {}

  // A random id that no task has, and under which no outcome is kept.
  TaskId draw();
  // Returns `wanted`, unless that is 0 or a live task's id, in which case it draws a new id.
  TaskId draw_unless_given(Int wanted);

 private:
  const TaskTable& tasks_;
  const KeptOutcomes& kept_;
  Random& random_;
};

}  // namespace mood
