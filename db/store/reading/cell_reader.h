// Turns a row's columns back into MOO values and tasks.
#pragma once

#include <utility>
#include <vector>

#include "db/loading/stored_task.h"
#include "db/store/reading/node_reader.h"

namespace mood {

// All of these throw DamagedData.

// The value that a `type` and a `value` column stand for, if it is not stored apart.
Value inline_value(Int type, const Column& value, ValueDecoder& decoder, Referents referents = {});

// For each row, call begin_row() and then the functions for its columns, in order.
class CellReader {
 public:
  CellReader(Database& database, ValueDecoder& decoder, NodeIndex& index, EditedRows& edited)
      : decoder_(decoder), nodes_(database, decoder, index, edited) {}
  CellReader(NodeSource nodes, ValueDecoder& decoder)
      : decoder_(decoder), nodes_(std::move(nodes), decoder) {}

  ValueDecoder& decoder() const { return decoder_; }

  // Loads the values that the row's `nodes` column lists.
  void begin_row(const Column& nodes);

  Value value(const Column& type, const Column& value);
  Value text(const Column& text);
  Value object_name(const Column& text);
  // A verb's source, which is Type::None if it has none.
  Value source(const Column& text);
  void task_body(const Column& body, StoredTask& task);

 private:
  static constexpr std::size_t kRecentNames = 1024;

  // The value for a column that is NULL because that is stored apart.
  const Value& next_apart(Int type);

  ValueDecoder& decoder_;
  NodeReader nodes_;
  std::vector<Int> roots_;
  std::vector<Value> values_;
  std::size_t next_ = 0;
  std::vector<Value> recent_names_ = std::vector<Value>(kRecentNames);  // By a hash.
};

}  // namespace mood
