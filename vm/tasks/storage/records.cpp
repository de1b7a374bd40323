#include "vm/tasks/storage/records.h"

#include <algorithm>
#include <array>

#include "vm/tasks/storage/stored_forms.h"
#include "vm/tasks/storage/thaw.h"

namespace mood {

std::string_view name_of(RecordKind kind) {
  constexpr std::array<std::string_view, 3> kNames{"last_channel", "channel", "scope"};
  return kNames.at(static_cast<std::size_t>(kind));
}

std::optional<Value> Records::value_of(RecordKind kind, Int id) const {
  if (kind == RecordKind::LastChannel) {
    return channels_.last_id();
  }
  if (kind == RecordKind::Channel) {
    const Channel* channel = channels_.find(id);
    return channel != nullptr ? std::optional(stored_form(*channel, timeline_)) : std::nullopt;
  }
  const Scope* scope = scopes_.find(id);
  return scope != nullptr ? std::optional(stored_form(*scope, timeline_)) : std::nullopt;
}

void Records::restore(const StoredRecord& record) {
  if (record.kind == name_of(RecordKind::LastChannel) && record.value.is(Type::Int)) {
    channels_.set_last_id(std::max(channels_.last_id(), record.value.as_int()));
  } else if (record.kind == name_of(RecordKind::Channel)) {
    channels_.set_last_id(std::max(channels_.last_id(), record.id));
    channels_.restore(read_channel(record.id, record.value, timeline_));
  } else if (record.kind == name_of(RecordKind::Scope)) {
    scopes_.restore(read_scope(record.id, record.value, timeline_));
  } else {
    throw ThawError("this release knows no such record");
  }
}

}  // namespace mood
