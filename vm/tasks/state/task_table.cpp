#include "vm/tasks/state/task_table.h"

#include <utility>

#include "db/diagnostics/invariant.h"

namespace mood {
namespace {

constexpr std::size_t kFewestSlots = 4096;
// The table shrinks when under one slot in this many is full.
constexpr std::size_t kSparsest = 32;

}  // namespace

TaskTable::TaskTable() : slots_(kFewestSlots), ids_(kFewestSlots, kFree) {}

TaskTable::~TaskTable() {
  for (const Task* task : slots_) {
    delete task;
  }
}

Task& TaskTable::insert(std::unique_ptr<Task> task) {
  if ((size_ + 1) * 2 > slots_.size()) {
    resize(slots_.size() * 2);
  }
  ++size_;
  const std::size_t slot = slot_of(task->id);
  // The store keeps one row for each id, so a second task would overwrite the first.
  MOOD_ALWAYS_ASSERT(ids_[slot] == kFree);
  ids_[slot] = task->id;
  slots_[slot] = task.release();
  return *slots_[slot];
}

std::unique_ptr<Task> TaskTable::remove(Task& task) {
  MOOD_ASSERT(find(task.id) == &task && &task != running);
  MOOD_ASSERT(!task.is_queued() && task.change_place == Task::kNowhere);
  const std::size_t mask = slots_.size() - 1;
  std::size_t gap = slot_of(task.id);
  // Later tasks move back to fill the gap, so that no search stops short at it. A task stays if the
  // move would put it before its home slot.
  for (std::size_t slot = after(gap); ids_[slot] != kFree; slot = after(slot)) {
    if (((slot - home_of(ids_[slot])) & mask) >= ((slot - gap) & mask)) {
      slots_[gap] = slots_[slot];
      ids_[gap] = ids_[slot];
      gap = slot;
    }
  }
  slots_[gap] = nullptr;
  ids_[gap] = kFree;
  --size_;
  if (slots_.size() > kFewestSlots && size_ * kSparsest < slots_.size()) {
    resize(slots_.size() / 2);
  }
  return std::unique_ptr<Task>(&task);
}

std::vector<Task*> TaskTable::all() const {
  std::vector<Task*> tasks;
  tasks.reserve(size_);
  for (Task* task : slots_) {
    if (task != nullptr) {
      tasks.push_back(task);
    }
  }
  return tasks;
}

void TaskTable::resize(std::size_t slot_count) {
  std::vector<Task*> tasks(slot_count);
  std::vector<TaskId> ids(slot_count, kFree);
  slots_.swap(tasks);
  ids_.swap(ids);
  for (std::size_t old = 0; old < ids.size(); ++old) {
    if (ids[old] != kFree) {
      const std::size_t slot = slot_of(ids[old]);
      slots_[slot] = tasks[old];
      ids_[slot] = ids[old];
    }
  }
}

}  // namespace mood
