// Gives a world's tasks the form that a dump has, one at a time and in a bounded amount of memory.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_set>
#include <vector>

#include "db/world/world.h"
#include "vm/classic/task_export.h"

namespace mood::classic {

// Whether the task waits for something that only its `details` describe. A textdump has no place
// for them, so nothing could end that wait, and the task is written as interrupted.
bool loses_its_wait(const StoredTask& task);

class TaskConverter {
 public:
  TaskConverter(const World& world, int format);

  // Gives nothing for a task that the format's own server would leave out of its dump. Throws
  // TaskError if the task has no form in the format.
  std::optional<textdump::ClassicTask> convert(const StoredTask& task);

  std::vector<Novelty> take_unknown_names() { return exporter_.take_unknown_names(); }

 private:
  void make_room_for(const StoredTask& task);
  bool note_sources(const StoredTask& task);
  bool fit_interruption(const StoredTask& task, StoredTask& written);

  const World& world_;
  int format_;
  TaskExporter exporter_;
  std::unordered_set<const Counted*> sources_;
  std::size_t parsed_bytes_ = 0;
  std::size_t allowance_;
  std::size_t discarded_bytes_ = 0;           // Since the allowance last grew.
  std::unordered_set<std::uint32_t> hashes_;  // Of every source so far,
  std::size_t distinct_bytes_ = 0;            // and their size together.
};

}  // namespace mood::classic
