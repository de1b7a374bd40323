// The rows of one group commit, as plain data.
//
// A group holds no Value, whose reference count is not atomic, so it can cross to the writer's
// thread. docs/schema.md explains the columns. A row whose `exists` is false is to be deleted.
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

// A MOO value in the form that a row's `type`, `value`, `pieces` and `shared` columns hold.
struct Cell {
  // What the `value` column holds. A Large value is stored in pieces instead.
  enum class Form : std::uint8_t { Null, Integer, Real, Text, Blob, Large };

  Type type = Type::Clear;
  Form form = Form::Null;
  Int integer = 0;  // For Form::Large, an index into Group::large_values.
  double real = 0;
  std::string bytes;
  SharedIndexes shared;  // The shared values that the encoding refers to.
};

// A row of `slots`, `waif_slots` or `records`.
struct CellRow {
  Int id = 0;                // The object's key, the waif's id or the record's id.
  std::string name;          // For a record, its kind.
  std::optional<Cell> cell;  // Without one, the row is deleted.
  // These two are used only in `slots`.
  ObjId owner = kNothing;
  Int perms = 0;
};

struct ObjectRow {
  Int key = 0;  // The object's number, or its anonymous_key().
  std::string name;
  Int flags = 0;
  ObjId owner = kNothing;
  ObjId inheriting_owner = kNothing;
  ObjId location = kNothing;
  ObjId parent = kNothing;
  std::string parent_list;  // A JSON list. If it is not empty, it is stored instead of `parent`.
  Rank child_rank = 0;
  Rank content_rank = 0;
  Rank player_rank = 0;
  std::optional<Int> moved_at;
  std::optional<ObjId> moved_from;
};

// All of one object's rows in `properties`: the names that it defines, in order.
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
  // These three describe the innermost frame. They are for people's SQL queries, and are not
  // loaded.
  std::optional<ObjId> programmer;
  std::optional<std::string> verb;
  std::optional<std::uint32_t> source;  // One of the indexes in `shared`.
  SharedIndexes shared;
  std::string body;  // Empty if the row is to be deleted.
};

struct ConnectionRow {
  Int id = 0;
  bool exists = false;
  ObjId player = kNothing;
  ObjId listener = kNothing;
};

// The lists from `erased_objects` to `connections` are written in this order, so one group can
// delete an object or a waif's slots and then write them anew.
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
  std::vector<Int> erased_objects;  // Their properties, verbs and slots are deleted too.
  std::vector<ObjectRow> objects;
  std::vector<DefinitionsRow> definitions;
  std::vector<VerbRow> verbs;
  std::vector<CellRow> slots;
  std::vector<WaifRow> waifs;  // Writing one deletes all its rows in `waif_slots`.
  std::vector<CellRow> waif_slots;
  std::vector<CellRow> records;
  std::deque<TaskRow> tasks;
  std::vector<ConnectionRow> connections;

  // The rows above refer to these two lists by index.
  std::vector<std::string> large_values;
  std::vector<Cell> shared_values;
  std::size_t text_bytes = 0;  // Roughly how many bytes its values, sources and tasks take.
};

}  // namespace mood
