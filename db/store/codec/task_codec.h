// Encodes a task as the bytes of its `body` column, and decodes it again.
#pragma once

#include <string_view>

#include "db/loading/stored_task.h"
#include "db/store/codec/bytes.h"
#include "db/store/codec/value_decoder.h"

namespace mood {

// Writes the values within a task's body, each in its place in the same ByteWriter.
class BodyValues {
 public:
  virtual ~BodyValues() = default;
  virtual void put(const Value& value) = 0;
  // These two are for what many tasks have in common: a frame's source, and the list of the names
  // of its variables.
  virtual void put_source(const StoredFrame& frame) = 0;
  virtual void put_names(const StoredFrame& frame) = 0;
};

// The body is all of a task but its id, state, due time and sequence, which have their own columns.
void encode_task_body(ByteWriter& out, const StoredTask& task, BodyValues& values);

// Overwrites the fields of `task` that a body holds, and leaves the other four. Throws DamagedData.
void decode_task_body(std::string_view body, Referents referents, ValueDecoder& decoder,
                      StoredTask& task);

Value variable_names(const StoredFrame& frame);

// A body that is too large for a row is stored as this one value instead. It is a list of the
// body's bytes, as a binary string, and then the values that the body refers to.
Value task_as_list(const StoredTask& task);
void decode_task_list(const Value& list, ValueDecoder& decoder, StoredTask& task);

}  // namespace mood
