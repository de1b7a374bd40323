// The scheduler's state other than tasks (channels, scopes and a counter), as the store keeps it.
//
// Each message in a channel, and each outcome that a scope keeps, is a *part* with a record of its
// own, so that storing a change costs the same however much its *holder* has. A part gets its id, a
// serial number, only when it is first stored.
#pragma once

#include <deque>
#include <map>
#include <set>
#include <string_view>
#include <vector>

#include "db/store/rows/task_source.h"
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

  // Puts or erases the record, and those of its parts that have changed.
  void save(RecordKind kind, Int id, TaskChanges& changes);
  // Puts every record and part again, under the ids that they have. None may have changed.
  void put_all(TaskSink& sink) const;
  // Erases the restored parts whose holders never came, as after an edit by hand.
  void erase_strays(TaskChanges& changes);
  // Records may come in any order. Throws ThawError if this one is damaged, or of a kind that this
  // release does not know.
  void restore(const StoredRecord& record);

 private:
  using Holder = ChangeSet::RecordKey;

  void save_channel(Int id, TaskChanges& changes);
  void save_scope(Int id, TaskChanges& changes);
  void restore_holder(Holder holder, const Value& form);
  void restore_message(const StoredRecord& record);
  void restore_outcome(const StoredRecord& record);

  Channels& channels_;
  Scopes& scopes_;
  const Timeline& timeline_;

  // The ids of the parts that the store has: by channel, oldest first, and by scope and place.
  std::map<Int, std::deque<Int>> message_ids_;
  std::map<Int, std::map<Int, Int>> outcome_ids_;
  Int last_part_id_ = 0;

  std::map<Holder, std::vector<StoredRecord>> early_parts_;  // Restored before their holders.
  std::set<Holder> damaged_;  // These stay in the store, and so do their parts.
  std::vector<StoredRecord> parts_of_damaged_;
};

}  // namespace mood
