#include "db/journal/journal.h"

#include <algorithm>
#include <optional>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/value/content.h"

namespace mood {

namespace {

// Saving one part for save_part() takes no longer than copying this much weight of a value.
constexpr std::size_t kWeightOfSavedPart = 4096;

bool is_same(const PropertyDefinition& left, const PropertyDefinition& right) {
  return left.name.shares(right.name);
}

bool is_same(const Verb& left, const Verb& right) {
  const bool same_source = left.source.shares(right.source) ||
                           (left.source.is(Type::None) && right.source.is(Type::None));
  return same_source && left.names.shares(right.names) && left.owner == right.owner &&
         left.perms == right.perms && left.direct == right.direct &&
         left.indirect == right.indirect && left.preposition == right.preposition;
}

bool has_same_parents(const ObjectHead& head, const Object& object) {
  return std::ranges::equal(parents_in(head.parents), parents_in(object.parents), {},
                            &Value::as_obj, &Value::as_obj);
}

}  // namespace

bool Journal::prefers_parts_of(const Value& value) const {
  const SavedState& saved = undo_.saved();
  return saved.edits.size() + saved.waif_edits.size() < value.weight() / kWeightOfSavedPart;
}

void Journal::save_part(Object& object, const Slot& slot, FormerPart part) {
  undo_.save_part(object, slot, std::move(part));
}

void Journal::save_part(Waif& waif, std::size_t index, FormerPart part) {
  undo_.save_part(waif, index, std::move(part));
}

Journal::Growth Journal::growth() const {
  const SavedState& saved = undo_.saved();
  Growth growth;
  const auto note_former = [&](const Value& value) {
    growth.freed_content += content_freed_with(value);
  };
  for (const auto& [object, slot, author] : saved.slots) {
    growth.rows +=
        (object->own_slot(slot.name) != nullptr ? 1 : 0) - (slot.value.is(Type::None) ? 0 : 1);
    note_former(slot.value);
  }
  for (const auto& [object, id, head, author] : saved.heads) {
    growth.rows += head ? 0 : 1;
    if (head) {
      note_former(head->name);
    }
  }
  for (const auto& [object, verbs, author] : saved.verbs) {
    growth.rows += std::ssize(verbs_of(*object)) - std::ssize(verbs);
    std::ranges::for_each(verbs, note_former, &Verb::source);
  }
  for (const SavedWaif& waif : saved.waifs) {
    growth.rows += (waif.class_id == kNothing ? 1 : 0) + std::ssize(waif.waif->properties) -
                   std::ssize(waif.properties);
    std::ranges::for_each(waif.properties, note_former, &WaifProperty::value);
  }
  for (const std::unique_ptr<Object>& object : saved.buried) {
    growth.rows -= 1 + std::ssize(object->slots);
    std::ranges::for_each(object->slots, note_former, &Slot::value);
  }
  std::ranges::for_each(saved.edits, note_former,
                        [](auto& edit) -> auto& { return edit.part.value(); });
  std::ranges::for_each(saved.waif_edits, note_former,
                        [](auto& edit) -> auto& { return edit.part.value(); });
  return growth;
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
      dirty_.waifs.try_emplace(saved.waif->id, saved.author);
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
      dirty_.waifs.try_emplace(id, 0);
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
  dirty_.authors = authors().take();
  return std::exchange(dirty_, {});
}

void Journal::commit_changes() {
  if (tracking_) {
    gather_changes();
  }
  undo_.clear();
}

void Journal::gather(const Object& object, DirtyRow::Kind kind, std::size_t index,
                     AuthorId author) {
  if (is_linked(object)) {
    dirty_.add({key_of(object), kind, author, static_cast<std::uint32_t>(index)});
  }
}

template <typename Item>
void Journal::gather_differences(const SavedItems<Item>& saved, std::span<const Item> items,
                                 DirtyRow::Kind kind) {
  const std::vector<Item>& before = saved.items;
  for (std::size_t index = 0; index < std::max(before.size(), items.size()); ++index) {
    if (index >= std::min(before.size(), items.size()) || !is_same(before[index], items[index])) {
      gather(*saved.object, kind, index, saved.author);
      dirty_.is_notable = true;
    }
  }
}

// A saved head means that the head changed, or that the object was created, recycled or renumbered.
// An anonymous object that the store has never seen has no rows to vacate.
void Journal::gather_heads() {
  for (const auto& [object, old_id, head, author] : undo_.saved().heads) {
    if (head && is_linked(*object) && old_id == object->id) {
      gather(*object, DirtyRow::Kind::Head, 0, author);
      dirty_.is_notable = dirty_.is_notable || !has_same_parents(*head, *object);
      continue;
    }
    if (head && object->anon == nullptr) {
      dirty_.add({number(old_id), DirtyRow::Kind::Vacated, author});
      dirty_.is_notable = true;
    } else if (head && object->anon->id < first_unstored_entity_) {
      dirty_.add({key_of(*object), DirtyRow::Kind::Vacated, author});
    }
    gather(*object, DirtyRow::Kind::Whole, 0, author);
  }
}

void Journal::gather_changes() {
  gather_heads();
  for (const SavedSlot& saved : undo_.saved().slots) {
    gather(*saved.object, DirtyRow::Kind::Slot, static_cast<std::size_t>(saved.slot.name),
           saved.author);
  }
  for (const SavedEdit& saved : undo_.saved().edits) {
    gather(*saved.object, DirtyRow::Kind::Slot, static_cast<std::size_t>(saved.name), saved.author);
  }
  for (const auto& saved : undo_.saved().definitions) {
    gather_differences(saved, definitions_of(*saved.object), DirtyRow::Kind::Definition);
  }
  for (const auto& saved : undo_.saved().verbs) {
    gather_differences(saved, verbs_of(*saved.object), DirtyRow::Kind::Verb);
  }
  for (const SavedWaif& saved : undo_.saved().waifs) {
    dirty_.waifs.try_emplace(saved.waif->id, saved.author);
  }
  for (const SavedWaifEdit& saved : undo_.saved().waif_edits) {
    dirty_.waifs.try_emplace(saved.waif->id, saved.author);
  }
  if (undo_.saved().table_size && *undo_.saved().table_size != objects_.size()) {
    dirty_.max_object = true;
  }
}

}  // namespace mood
