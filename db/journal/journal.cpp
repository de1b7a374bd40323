#include "db/journal/journal.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "db/diagnostics/invariant.h"

namespace mood {

namespace {

// Storing this much weight of a value takes about as long as storing one more row.
constexpr std::size_t kWeightOfRow = 2048;

// Saving one part for save_part() takes no longer than copying this much weight of a value.
constexpr std::size_t kWeightOfSavedPart = 4096;

bool is_same(const Verb& left, const Verb& right) {
  const bool same_source = left.source.shares(right.source) ||
                           (left.source.is(Type::None) && right.source.is(Type::None));
  return same_source && left.names.shares(right.names) && left.owner == right.owner &&
         left.perms == right.perms && left.direct == right.direct &&
         left.indirect == right.indirect && left.preposition == right.preposition;
}

void note_differences(std::span<const Verb> before, std::span<const Verb> after,
                      std::set<std::size_t>& indexes) {
  for (std::size_t index = 0; index < std::max(before.size(), after.size()); ++index) {
    if (index >= std::min(before.size(), after.size()) || !is_same(before[index], after[index])) {
      indexes.insert(index);
    }
  }
}

}  // namespace

bool Journal::prefers_parts_of(const Slot& slot) const {
  return undo_.saved().edits.size() < slot.value.weight() / kWeightOfSavedPart;
}

void Journal::save_part(Object& object, const Slot& slot, std::vector<Value> keys) {
  undo_.save_part(object, slot, std::move(keys));
}

void Journal::rollback() {
  if (!has_changes()) {
    return;
  }
  undo_.restore();
  // A waif that this transaction made outlives the rollback as an invalid waif, because the task's
  // outcome may still refer to it. So the store needs a row for it.
  for (const SavedWaif& saved : undo_.saved().waifs) {
    if (tracking_ && saved.waif->id >= first_unstored_entity_) {
      dirty_.waifs.insert(saved.waif->id);
    }
  }
  undo_.clear();
}

void Journal::free_entity(Value entity) {
  if (tracking_ && entity.is(Type::Waif)) {
    // If the store has a row for the waif, mark it dirty so that the row is deleted. If not, the
    // store need never hear of the waif.
    const std::uint64_t id = entity.as_waif().id;
    if (id < first_unstored_entity_) {
      dirty_.waifs.insert(id);
    } else {
      dirty_.waifs.erase(id);
    }
  }
  entities_.free(std::move(entity));
}

void Journal::track_changes(bool enabled) {
  commit();
  tracking_ = enabled;
  take_changes();
}

Changes Journal::take_changes() {
  commit();
  MOOD_ASSERT(undo_.saved().slots.empty() && undo_.saved().heads.empty());
  first_unstored_entity_ = entities_.next_id();
  slot_rows_ = 0;
  return std::exchange(dirty_, {});
}

void Journal::commit_changes() {
  if (tracking_) {
    gather_changes();
  }
  undo_.clear();
}

// The record of the object's dirty rows. Returns null if there is no need to list them one by one,
// because the object has been recycled or is already marked `whole`.
ObjectChanges* Journal::changes_of(const Object& object) {
  if (!is_linked(object)) {
    return nullptr;
  }
  ObjectChanges& changes =
      object.anon != nullptr ? dirty_.anonymous[object.anon->id] : dirty_.objects[object.id];
  return changes.whole ? nullptr : &changes;
}

// A saved head means that the head changed, or that the object was created, recycled or renumbered.
// The last three mark the whole object dirty, under both numbers if it has had two. But an
// anonymous object that was recycled before it was ever stored is simply forgotten.
void Journal::gather_heads() {
  for (const auto& [object, old_id, head] : undo_.saved().heads) {
    const bool is_here = is_linked(*object);
    if (head && is_here && old_id == object->id) {
      if (ObjectChanges* changes = changes_of(*object)) {
        changes->head = true;
      }
    } else if (object->anon == nullptr) {
      if (head) {
        dirty_.objects[old_id] = {.whole = true};
      }
      if (is_here) {
        dirty_.objects[object->id] = {.whole = true};
      }
    } else if (is_here || object->anon->id < first_unstored_entity_) {
      dirty_.anonymous[object->anon->id] = {.whole = true};
    } else {
      dirty_.anonymous.erase(object->anon->id);
    }
  }
}

void Journal::gather_slot(Object& object, Symbol name) {
  ObjectChanges* changes = changes_of(object);
  if (changes == nullptr || changes->slots.insert(name).second) {
    const Slot* slot = object.own_slot(name);
    slot_rows_ += 1 + (slot != nullptr ? slot->value.weight() / kWeightOfRow : 0);
  }
}

void Journal::gather_changes() {
  gather_heads();
  for (const SavedSlot& saved : undo_.saved().slots) {
    gather_slot(*saved.object, saved.slot.name);
  }
  for (const SavedEdit& saved : undo_.saved().edits) {
    gather_slot(*saved.object, saved.name);
  }
  for (const auto& saved : undo_.saved().definitions) {
    if (ObjectChanges* changes = changes_of(*saved.object)) {
      changes->definitions = true;
    }
  }
  for (const auto& saved : undo_.saved().verbs) {
    if (ObjectChanges* changes = changes_of(*saved.object)) {
      note_differences(saved.items, saved.object->definitions->verbs, changes->verbs);
    }
  }
  for (const SavedWaif& saved : undo_.saved().waifs) {
    dirty_.waifs.insert(saved.waif->id);
  }
  if (undo_.saved().table_size && *undo_.saved().table_size != objects_.size()) {
    dirty_.max_object = true;
  }
}

}  // namespace mood
