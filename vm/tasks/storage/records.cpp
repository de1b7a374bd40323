#include "vm/tasks/storage/records.h"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "vm/tasks/storage/stored_forms.h"
#include "vm/tasks/storage/thaw.h"

namespace mood {
namespace {

void put_record(TaskSink& sink, RecordKind kind, Int id, Value form) {
  sink.put_record({std::string(name_of(kind)), id, std::move(form)});
}

}  // namespace

std::string_view name_of(RecordKind kind) {
  constexpr std::array<std::string_view, 5> kNames{"last_channel", "channel", "scope", "message",
                                                   "outcome"};
  return kNames.at(static_cast<std::size_t>(kind));
}

void Records::save(RecordKind kind, Int id, TaskChanges& changes) {
  if (kind == RecordKind::Channel) {
    save_channel(id, changes);
  } else if (kind == RecordKind::Scope) {
    save_scope(id, changes);
  } else {
    MOOD_ASSERT(kind == RecordKind::LastChannel);
    put_record(changes, kind, id, stored_form(channels_.ids()));
  }
}

// Messages leave from the front and come at the back, so two counts tell all that has changed.
void Records::save_channel(Int id, TaskChanges& changes) {
  const Channel* channel = channels_.find(id);
  std::deque<Int>& ids = message_ids_[id];
  const std::size_t still_there = channel != nullptr ? channel->stored : 0;
  MOOD_ALWAYS_ASSERT(still_there <= ids.size());
  for (; ids.size() > still_there; ids.pop_front()) {
    changes.erase_record(name_of(RecordKind::Message), ids.front());
  }
  if (channel == nullptr) {
    changes.erase_record(name_of(RecordKind::Channel), id);
  } else {
    put_record(changes, RecordKind::Channel, id, stored_form(*channel, timeline_));
    for (std::size_t index = still_there; index < channel->values.size(); ++index) {
      ids.push_back(++last_part_id_);
      put_record(changes, RecordKind::Message, ids.back(),
                 stored_form(StoredMessage{id, channel->values[index]}));
    }
    channels_.note_stored(id);
  }
  if (ids.empty()) {
    message_ids_.erase(id);
  }
}

void Records::save_scope(Int id, TaskChanges& changes) {
  const Scope* scope = scopes_.find(id);
  std::map<Int, Int>& ids = outcome_ids_[id];
  if (scope == nullptr) {
    changes.erase_record(name_of(RecordKind::Scope), id);
    for (const auto& [place, part] : std::exchange(ids, {})) {
      changes.erase_record(name_of(RecordKind::Outcome), part);
    }
  } else {
    put_record(changes, RecordKind::Scope, id, stored_form(*scope, timeline_));
    for (const Int place : scopes_.take_changed_places(id)) {
      const auto ended = scope->ended.find(place);
      // A place has changed if just one of the store and the scope has an outcome there.
      MOOD_ALWAYS_ASSERT(ids.contains(place) == (ended == scope->ended.end()));
      if (ended == scope->ended.end()) {
        changes.erase_record(name_of(RecordKind::Outcome), ids.extract(place).mapped());
      } else {
        ids.emplace(place, ++last_part_id_);
        put_record(changes, RecordKind::Outcome, last_part_id_,
                   stored_form(StoredOutcome{id, place, ended->second}));
      }
    }
  }
  if (ids.empty()) {
    outcome_ids_.erase(id);
  }
}

void Records::put_all(TaskSink& sink) const {
  put_record(sink, RecordKind::LastChannel, 0, stored_form(channels_.ids()));
  for (const auto& [id, channel] : channels_.all()) {
    put_record(sink, RecordKind::Channel, id, stored_form(channel, timeline_));
  }
  for (const auto& [id, parts] : message_ids_) {
    const std::deque<Value>& values = channels_.all().at(id).values;
    for (std::size_t index = 0; index < parts.size(); ++index) {
      put_record(sink, RecordKind::Message, parts[index],
                 stored_form(StoredMessage{id, values.at(index)}));
    }
  }
  for (const Int id : scopes_.ids()) {
    put_record(sink, RecordKind::Scope, id, stored_form(scopes_.at(id), timeline_));
  }
  for (const auto& [id, parts] : outcome_ids_) {
    for (const auto& [place, part] : parts) {
      put_record(sink, RecordKind::Outcome, part,
                 stored_form(StoredOutcome{id, place, scopes_.at(id).ended.at(place)}));
    }
  }
  for (const StoredRecord& part : parts_of_damaged_) {
    sink.put_record(part);
  }
}

void Records::erase_strays(TaskChanges& changes) {
  for (const auto& [holder, parts] : std::exchange(early_parts_, {})) {
    for (const StoredRecord& part : parts) {
      if (damaged_.contains(holder)) {
        parts_of_damaged_.push_back(part);
      } else {
        changes.erase_record(part.kind, part.id);
      }
    }
  }
  damaged_.clear();
}

void Records::restore(const StoredRecord& record) {
  if (record.id > kHighestRecordId) {
    throw ThawError("its id is too high");
  }
  if (record.kind == name_of(RecordKind::LastChannel)) {
    read_channel_ids(record.value, channels_.ids());
  } else if (record.kind == name_of(RecordKind::Channel)) {
    channels_.ids().note_issued(record.id);
    restore_holder({RecordKind::Channel, record.id}, record.value);
  } else if (record.kind == name_of(RecordKind::Scope)) {
    scopes_.reserve_id(record.id);
    restore_holder({RecordKind::Scope, record.id}, record.value);
  } else if (record.kind == name_of(RecordKind::Message)) {
    restore_message(record);
  } else if (record.kind == name_of(RecordKind::Outcome)) {
    restore_outcome(record);
  } else {
    throw ThawError("this release knows no such record");
  }
}

void Records::restore_holder(Holder holder, const Value& form) {
  const auto [kind, id] = holder;
  const bool is_channel = kind == RecordKind::Channel;
  if (is_channel ? channels_.find(id) != nullptr : scopes_.find(id) != nullptr) {
    throw ThawError("another has the same id");
  }
  damaged_.insert(holder);  // Until it has been read.
  if (is_channel) {
    Channel channel = read_channel(id, form, timeline_);
    // If its scope's record has been deleted, no new scope may take that id and end the channel.
    scopes_.reserve_id(std::min(channel.scope, kHighestRecordId));
    channels_.restore(std::move(channel));
  } else {
    scopes_.restore(read_scope(id, form, timeline_));
  }
  damaged_.erase(holder);
  if (auto early = early_parts_.extract(holder)) {
    std::ranges::sort(early.mapped(), {}, &StoredRecord::id);
    for (const StoredRecord& part : early.mapped()) {
      is_channel ? restore_message(part) : restore_outcome(part);
    }
  }
}

void Records::restore_message(const StoredRecord& record) {
  last_part_id_ = std::max(last_part_id_, record.id);
  auto [channel, value] = read_message(record.value);
  if (channels_.find(channel) == nullptr) {
    early_parts_[{RecordKind::Channel, channel}].push_back(record);
    return;
  }
  std::deque<Int>& ids = message_ids_[channel];
  const auto next = std::ranges::upper_bound(ids, record.id);
  channels_.restore_message(channel, static_cast<std::size_t>(next - ids.begin()),
                            std::move(value));
  ids.insert(next, record.id);
}

void Records::restore_outcome(const StoredRecord& record) {
  last_part_id_ = std::max(last_part_id_, record.id);
  auto [scope, place, outcome] = read_scope_outcome(record.value);
  if (scopes_.find(scope) == nullptr) {
    early_parts_[{RecordKind::Scope, scope}].push_back(record);
  } else if (scopes_.restore_outcome(scope, place, std::move(outcome))) {
    outcome_ids_[scope].emplace(place, record.id);
  } else {
    // Another outcome has this one's place, so it is a stray. No scope has the id 0.
    early_parts_[{RecordKind::Scope, 0}].push_back(record);
  }
}

}  // namespace mood
