// The scheduler's state other than tasks (channels, scopes and a counter), as the store keeps it.
#pragma once

#include <optional>
#include <string_view>

#include "db/loading/stored_task.h"
#include "vm/tasks/state/change_set.h"

namespace mood {

class Channels;
class Scopes;
class Timeline;

// The kind's name in the `kind` column of the `records` table.
std::string_view name_of(RecordKind kind);

class Records {
 public:
  Records(Channels& channels, Scopes& scopes, const Timeline& timeline)
      : channels_(channels), scopes_(scopes), timeline_(timeline) {}

  // The record's stored form, or nothing if that channel or scope has ended.
  std::optional<Value> value_of(RecordKind kind, Int id) const;
  // Throws ThawError if the record is damaged, or of a kind that this release does not know.
  void restore(const StoredRecord& record);

 private:
  Channels& channels_;
  Scopes& scopes_;
  const Timeline& timeline_;
};

}  // namespace mood
