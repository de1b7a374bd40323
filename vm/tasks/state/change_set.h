// Which tasks and records the store has yet to hear about.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "db/diagnostics/invariant.h"
#include "vm/tasks/state/task.h"

namespace mood {

enum class RecordKind : std::uint8_t { LastChannel, Channel, Scope };

// Whatever comes and goes between two writes leaves no trace here.
struct ChangeSet {
  using RecordKey = std::pair<RecordKind, Int>;

  std::size_t size() const { return tasks.size() + ended.size() + records.size(); }

  void touch(Task& task) {
    if (task.change_place == Task::kNowhere) {
      task.change_place = static_cast<std::uint32_t>(tasks.size());
      tasks.push_back(&task);
    }
  }
  void forget(Task& task) {
    MOOD_ASSERT(task.change_place == Task::kNowhere || tasks[task.change_place] == &task);
    if (task.change_place != Task::kNowhere) {
      tasks.back()->change_place = task.change_place;
      tasks[task.change_place] = tasks.back();
      tasks.pop_back();
      task.change_place = Task::kNowhere;
    }
    if (task.stored) {
      ended.push_back(task.id);
    }
  }

  void add(RecordKind kind, Int id) { records.try_emplace({kind, id}, true); }
  void touch(RecordKind kind, Int id) { records.try_emplace({kind, id}, false); }
  void forget(RecordKind kind, Int id) {
    if (const auto entry = records.try_emplace({kind, id}, false).first; entry->second) {
      records.erase(entry);
    }
  }

  std::vector<Task*> tasks;
  std::vector<Int> ended;
  std::map<RecordKey, bool> records;  // True for one that the store has never seen.
};

}  // namespace mood
