// A task's frames as bytes, apart from the values that many tasks may have in common.
#pragma once

#include <span>

#include "db/loading/stored_task.h"
#include "db/store/bytes.h"
#include "db/store/value_codec.h"

namespace mood {

// A task shares its sources, its variables' names and its heavy values.
class TaskSharing : public Sharing {
 public:
  // Shares the list of the frame's variable names.
  virtual std::size_t share_names(const StoredFrame& frame) = 0;
};

// The body is all but the id, state, due time and sequence, which have columns.
void encode_task_body(ByteWriter& out, const StoredTask& task, TaskSharing& sharing);
// Overwrites those same fields. Throws DamagedData.
void decode_task_body(std::string_view body, std::span<const Value> shared, ValueDecoder& decoder,
                      StoredTask& task);

}  // namespace mood
