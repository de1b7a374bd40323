#include "vm/tasks/running/task_ids.h"

#include "vm/platform/random.h"
#include "vm/tasks/state/task_table.h"
#include "vm/tasks/waiting/kept_outcomes.h"

namespace mood {

TaskId TaskIds::draw() {
  for (;;) {
    const auto id = static_cast<TaskId>(random_.next() & INT32_MAX);
    if (id != 0 && tasks_.find(id) == nullptr && kept_.find(id) == nullptr &&
        !tasks_.unreadable.contains(id)) {
      return id;
    }
  }
}

TaskId TaskIds::draw_unless_given(Int wanted) {
  return wanted != 0 && tasks_.find(wanted) == nullptr ? static_cast<TaskId>(wanted) : draw();
}

}  // namespace mood
