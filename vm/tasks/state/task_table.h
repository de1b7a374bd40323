// Owns the live tasks, and finds them by id.
#pragma once

#include <memory>
#include <set>
#include <span>
#include <vector>

#include "vm/tasks/state/task.h"

namespace mood {

// A hash table with open addressing, since a node-based map would cost twice as much for each task.
// The ids have an array of their own, so that a search touches no Task.
class TaskTable {
 public:
  TaskTable();
  TaskTable(const TaskTable&) = delete;
  TaskTable& operator=(const TaskTable&) = delete;
  ~TaskTable();

  std::size_t size() const { return size_; }
  Task* find(Int id) const {
    const std::size_t slot = slot_of(id);
    return ids_[slot] != kFree ? slots_[slot] : nullptr;
  }
  // No task in the table may already have the new task's id.
  Task& insert(std::unique_ptr<Task> task);
  std::unique_ptr<Task> remove(Task& task);
  // In no particular order.
  std::vector<Task*> all() const;
  // The table itself, for going through it a little at a time. An empty slot is null.
  std::span<const Task* const> slots() const { return {slots_.data(), slots_.size()}; }

  // The run in progress: its task, when it began, and with how many ticks.
  Task* running = nullptr;
  Microseconds run_began = 0;
  Int run_ticks = 0;

  // Stored tasks that could not be restored. They never run, and keep their ids until killed.
  std::set<Int> unreadable;

 private:
  // Marks an empty slot. No task has this id.
  static constexpr TaskId kFree = kLeastTaskId - 1;

  // The slot at which the search for this id begins.
  std::size_t home_of(Int id) const {
    constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
    return ((static_cast<std::uint64_t>(id) * kGoldenRatio) >> 32) & (slots_.size() - 1);
  }
  std::size_t after(std::size_t slot) const { return (slot + 1) & (slots_.size() - 1); }
  // Where the task is, or would go.
  std::size_t slot_of(Int id) const {
    std::size_t slot = home_of(id);
    while (ids_[slot] != kFree && ids_[slot] != id) {
      slot = after(slot);
    }
    return slot;
  }
  void resize(std::size_t slot_count);

  std::vector<Task*> slots_;  // Its size is a power of two, and it is at most half full.
  std::vector<TaskId> ids_;   // The id of the task in each slot, or kFree.
  std::size_t size_ = 0;
};

}  // namespace mood
