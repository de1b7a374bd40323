// Makes the columns that hold MOO values and tasks, and adds the nodes that they need to a group.
#pragma once

#include <string>
#include <unordered_map>

#include "db/store/codec/task_codec.h"
#include "db/store/codec/value_encoder.h"
#include "db/store/rows/group.h"

namespace mood {

// For each row, call the functions for its columns in order, ending with nodes(). What they return
// is valid until the next row's first call.
// A CellWriter remembers some roots, so it must not outlast the group.
class CellWriter : private NodeSink, private BodyValues {
 public:
  CellWriter(NodeIndex& index, Group& group) : group_(group), encoder_(index, *this) {}

  // A `value` column. It is NULL if the value is stored apart.
  Column value(const Value& value);
  // An object's or a verb's name, or a verb's source. Each is NULL if the string is stored apart.
  Column name(const Value& string);
  Column source(const Value& string);
  // A task's `source` and `body` columns.
  Column task_source(const StoredTask& task);
  Column task_body(const StoredTask& task);
  // The `nodes` column: what the row's other columns use.
  Column nodes();

 private:
  // What the frames that run one source have in common.
  struct Common {
    Value source;  // Held so that its address is not reused.
    Int source_root = 0;
    Value names;
    Int names_root = 0;
  };

  Column text(const Value& string, ApartRule rule);
  Common& common_of(const StoredFrame& frame);
  void put_node(Int id, const NodeContents& contents) override;
  bool is_crowded() const override;
  void put(const Value& value) override;
  void put_source(const StoredFrame& frame) override;
  void put_names(const StoredFrame& frame) override;

  Group& group_;
  ValueEncoder encoder_;
  std::string nodes_;
  std::unordered_map<const Counted*, Common> commons_;
};

// The `value` column for a value that is never stored apart. `encoder` must have no NodeIndex.
Column inline_column(const Value& value, ValueEncoder& encoder);

}  // namespace mood
