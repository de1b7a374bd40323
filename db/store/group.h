// The rows of one group commit. It holds no Value, so it can cross to the writer's thread.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "db/loading/stored_task.h"
#include "db/objects/object.h"

namespace mood {

// Indexes into Group::shared_values.
using SharedIndexes = std::vector<std::uint32_t>;

// A value as a row's `type`, `value`, `pieces` and `shared`.
struct Cell {
  enum class Form : std::uint8_t { Null, Integer, Real, Text, Blob, Large };

  Type type = Type::Clear;
  Form form = Form::Null;
  Int integer = 0;  // For Form::Large, an index into Group::large_values.
  double real = 0;
  std::string bytes;
  SharedIndexes shared;
};

// A row of `slots`, `waif_slots` or `records`.
struct CellRow {
  Int id = 0;
  std::string name;
  std::optional<Cell> cell;  // Without one, the row goes.
  // Only in `slots`.
  ObjId owner = kNothing;
  Int perms = 0;
};

struct ObjectRow {
  Int key = 0;
  std::string name;
  Int flags = 0;
  ObjId owner = kNothing;
  ObjId inheriting_owner = kNothing;
  ObjId location = kNothing;
  ObjId parent = kNothing;
  std::string parent_list;  // If it is not empty, `parent` means nothing.
  Rank child_rank = 0;
  Rank content_rank = 0;
  Rank player_rank = 0;
  std::optional<Int> moved_at;
  std::optional<ObjId> moved_from;
};

struct DefinitionsRow {
  Int object = 0;
  std::vector<std::string> names;
};

struct VerbRow {
  Int object = 0;
  Int position = 0;
  bool exists = false;
  std::string names;
  ObjId owner = kNothing;
  Int perms = 0;
  ArgumentSpec direct = ArgumentSpec::None;
  ArgumentSpec indirect = ArgumentSpec::None;
  Int preposition = kNoPreposition;
  std::optional<std::string> source;
};

struct WaifRow {
  Int id = 0;
  bool exists = false;
  ObjId class_id = kNothing;
  ObjId owner = kNothing;
  bool finalized = false;
};

struct TaskRow {
  Int id = 0;
  StoredTask::State state = StoredTask::State::Forked;
  std::optional<double> due;
  Int sequence = 0;
  // These three describe the innermost frame, for queries alone.
  std::optional<ObjId> programmer;
  std::optional<std::string> verb;
  std::optional<std::uint32_t> source;  // One of `shared`.
  SharedIndexes shared;
  std::string body;  // Empty if the row goes.
};

struct ConnectionRow {
  Int id = 0;
  bool exists = false;
  ObjId player = kNothing;
  ObjId listener = kNothing;
};

// The writer takes the lists in this order.
struct Group {
  std::size_t row_count() const {
    std::size_t count = meta.size() + erased_objects.size() + objects.size() + verbs.size() +
                        slots.size() + waifs.size() + waif_slots.size() + records.size() +
                        tasks.size() + connections.size();
    for (const DefinitionsRow& row : definitions) {
      count += row.names.size() + 1;
    }
    return count;
  }

  std::vector<std::pair<std::string, Cell>> meta;
  std::vector<Int> erased_objects;  // With all their parts.
  std::vector<ObjectRow> objects;
  std::vector<DefinitionsRow> definitions;
  std::vector<VerbRow> verbs;
  std::vector<CellRow> slots;
  std::vector<WaifRow> waifs;  // Each loses the slots that it had.
  std::vector<CellRow> waif_slots;
  std::vector<CellRow> records;
  std::deque<TaskRow> tasks;
  std::vector<ConnectionRow> connections;

  std::vector<std::string> large_values;
  std::vector<Cell> shared_values;
  std::size_t text_bytes = 0;  // Roughly, in values, sources and tasks.
};

}  // namespace mood
