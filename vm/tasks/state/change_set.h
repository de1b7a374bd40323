// Which tasks and records the store has yet to hear about.
#pragma once

#include <map>
#include <utility>
#include <vector>

#include "db/diagnostics/invariant.h"
#include "vm/tasks/state/task.h"

namespace mood {

// The scheduler's stored state other than tasks. LastChannel is the counter of channel ids. The
// last two are *parts*: a channel's messages, and the outcomes that a scope keeps.
enum class RecordKind : std::uint8_t { LastChannel, Channel, Scope, Message, Outcome };

// A task or record that is made and ends between two writes to the store leaves no trace here.
struct ChangeSet {
  using RecordKey = std::pair<RecordKind, Int>;
  static constexpr RecordKey kNoRecord{RecordKind::LastChannel, -1};

  std::size_t size() const { return tasks.size() + ended.size() + records.size() + parts; }

  // Notes that the task must be written.
  void touch(Task& task) {
    if (task.change_place == Task::kNowhere) {
      task.change_place = static_cast<std::uint32_t>(tasks.size());
      tasks.push_back(&task);
    }
  }
  // Notes that the task has ended. If the store has a row for it, that row must be erased.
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

  // These three note that a record is new, has changed, or has ended.
  void add(RecordKind kind, Int id) { records.try_emplace({kind, id}, true); }
  void touch(RecordKind kind, Int id) {
    if (last_touched != RecordKey(kind, id)) {
      records.try_emplace({kind, id}, false);
      last_touched = {kind, id};
    }
  }
  void forget(RecordKind kind, Int id) {
    last_touched = kNoRecord;
    if (const auto entry = records.try_emplace({kind, id}, false).first; entry->second) {
      records.erase(entry);
    }
  }

  std::vector<Task*> tasks;           // To be written. Each holds its index here in `change_place`.
  std::vector<Int> ended;             // The ids of tasks to be erased.
  std::map<RecordKey, bool> records;  // True for a record that the store has never seen.
  RecordKey last_touched = kNoRecord;  // It is in `records`, so a busy channel needs no search.
  // How many parts are to be written or erased. Their channels and scopes are in `records`, and
  // know which.
  std::size_t parts = 0;
  std::size_t fresh_bytes = 0;  // See TaskSource::fresh_bytes().
};

}  // namespace mood
