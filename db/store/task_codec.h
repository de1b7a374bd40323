// Encodes a task as the bytes of its `body` column, and decodes it again.
#pragma once

#include <span>

#include "db/loading/stored_task.h"
#include "db/store/bytes.h"
#include "db/store/value_codec.h"

namespace mood {

// Takes the values that are stored outside a task's body, as shared values, because many tasks may
// have them in common: its sources, its lists of variable names and its heavy values.
class TaskSharing : public Sharing {
 public:
  // Shares the list of the frame's variable names, and returns its index as share() does.
  virtual std::size_t share_names(const StoredFrame& frame) = 0;
};

// The body is all of a task but its id, state, due time and sequence, which have their own columns.
void encode_task_body(ByteWriter& out, const StoredTask& task, TaskSharing& sharing);
// Overwrites the fields of `task` that a body holds, and leaves the other four. `shared` has the
// values that the row's `shared` column lists. Throws DamagedData.
void decode_task_body(std::string_view body, std::span<const Value> shared, ValueDecoder& decoder,
                      StoredTask& task);

}  // namespace mood
