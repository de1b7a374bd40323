#include "db/journal/undo_log.h"

#include <unordered_map>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/lookup/links.h"
#include "db/lookup/shapes.h"
#include "db/objects/slots.h"

namespace mood {

namespace {

// The bits of Object::journaled.
enum SavedPart : std::uint8_t { kHeadSaved = 1, kDefinitionsSaved = 2, kVerbsSaved = 4 };

// A list with room for more entries than this gives its memory back when the transaction ends.
constexpr std::size_t kMaxIdleEntries = 4096;

// Flags the part of the object as saved. Returns true if it was not yet, so the caller must save
// it.
bool claim(Object& object, SavedPart part) {
  const bool is_first = (object.journaled & part) == 0;
  object.journaled |= part;
  return is_first;
}

template <typename Entry>
void empty_log(std::vector<Entry>& entries) {
  entries.clear();
  if (entries.capacity() > kMaxIdleEntries) {
    entries.shrink_to_fit();
  }
}

}  // namespace

void UndoLog::save_slot(Object& object, Slot& slot) {
  MOOD_ASSERT(object.own_slot(slot.name) == &slot);
  MOOD_ASSERT(!slot.journaled || has_changes_);
  if (!slot.journaled) {
    saved_.slots.push_back({&object, slot, authors_.current()});
    slot.journaled = true;
    has_changes_ = true;
  }
}

void UndoLog::save_missing_slot(Object& object, Symbol symbol) {
  MOOD_ASSERT(object.own_slot(symbol) == nullptr);
  saved_.slots.push_back({&object, {.value = Value::none(), .name = symbol}, authors_.current()});
  has_changes_ = true;
}

void UndoLog::save_part(Object& object, const Slot& slot, FormerPart part) {
  // A rollback restores whole slots first and then undoes these edits. That is the right order only
  // if no edit is saved after its whole slot has been.
  MOOD_ASSERT(object.own_slot(slot.name) == &slot && !slot.journaled);
  beyond_slots().edits.push_back({&object, slot.name, std::move(part), authors_.current()});
}

void UndoLog::save_part(Waif& waif, std::size_t index, FormerPart part) {
  MOOD_ASSERT(!kept(waif).journaled);
  beyond_slots().waif_edits.push_back({&kept(waif), index, std::move(part), authors_.current()});
}

void UndoLog::save_head(Object& object) {
  MOOD_ASSERT(object.journaled == 0 || has_changes_);
  if (claim(object, kHeadSaved)) {
    beyond_slots().heads.push_back({&object, object.id, head_of(object), authors_.current()});
  }
}

void UndoLog::save_definitions(Object& object) {
  if (claim(object, kDefinitionsSaved)) {
    beyond_slots().definitions.push_back(
        {&object, editable_definitions(object).properties, authors_.current()});
  }
}

void UndoLog::save_verbs(Object& object) {
  if (claim(object, kVerbsSaved)) {
    beyond_slots().verbs.push_back(
        {&object, editable_definitions(object).verbs, authors_.current()});
  }
}

void UndoLog::save_max_object() {
  if (!saved_.table_size) {
    beyond_slots().table_size = objects_.size();
  }
}

void UndoLog::save_waif(Waif& waif) {
  if (!std::exchange(kept(waif).journaled, true)) {
    beyond_slots().waifs.push_back(
        {&kept(waif), waif.class_id, kept(waif).finalized, waif.properties, authors_.current()});
  }
}

void UndoLog::note_created(Object& object) {
  claim(object, kHeadSaved);
  beyond_slots().heads.push_back({.object = &object, .author = authors_.current()});
}

void UndoLog::note_created(Waif& waif) {
  kept(waif).journaled = true;
  beyond_slots().waifs.push_back({.waif = &kept(waif), .author = authors_.current()});
}

void UndoLog::bury(std::unique_ptr<Object> object) {
  MOOD_ASSERT(!is_linked(*object) && (object->journaled & kHeadSaved) != 0);
  beyond_slots().buried.push_back(std::move(object));
}

void UndoLog::clear() {
  has_changes_ = false;
  for (const SavedSlot& saved : saved_.slots) {
    if (Slot* slot = saved.object->own_slot(saved.slot.name)) {
      slot->journaled = false;
    }
  }
  empty_log(saved_.slots);
  if (!std::exchange(has_more_than_slots_, false)) {
    return;
  }
  const auto release = [](auto& entries) {
    for (const auto& saved : entries) {
      saved.object->journaled = 0;
    }
    empty_log(entries);
  };
  release(saved_.heads);
  release(saved_.definitions);
  release(saved_.verbs);
  for (const SavedWaif& saved : saved_.waifs) {
    saved.waif->journaled = false;
  }
  empty_log(saved_.waifs);
  empty_log(saved_.edits);
  empty_log(saved_.waif_edits);
  empty_log(saved_.buried);
  saved_.table_size.reset();
}

void UndoLog::restore() {
  restore_parts();
  restore_heads();
  restore_waifs();
  std::vector<Object*> restored;
  const auto gather = [&](const auto& entries) {
    for (const auto& saved : entries) {
      if (is_linked(*saved.object)) {
        restored.push_back(saved.object);
      }
    }
  };
  gather(saved_.slots);
  gather(saved_.heads);
  gather(saved_.verbs);
  shapes_.reshape(restored);
}

void UndoLog::restore_parts() {
  for (auto saved = saved_.slots.rbegin(); saved != saved_.slots.rend(); ++saved) {
    if (saved->slot.value.is(Type::None)) {
      remove_slot(*saved->object, saved->slot.name);
    } else {
      place_slot(*saved->object, saved->slot);
    }
  }
  for (auto saved = saved_.edits.rbegin(); saved != saved_.edits.rend(); ++saved) {
    saved->part.restore(saved->object->own_slot(saved->name)->value, text_);
  }
  for (auto& saved : saved_.definitions) {
    saved.object->definitions->properties = std::move(saved.items);
  }
  for (auto& saved : saved_.verbs) {
    saved.object->definitions->verbs = std::move(saved.items);
  }
}

// First every object with a saved head is unlinked and taken out of the world. Then those that
// existed before the transaction are put back as they were, and only then linked. So no link is
// ever made in a hierarchy that is half restored.
void UndoLog::restore_heads() {
  std::unordered_map<const Object*, std::unique_ptr<Object>> outside;
  for (std::unique_ptr<Object>& object : std::exchange(saved_.buried, {})) {
    outside[object.get()].swap(object);
  }
  for (const SavedHead& saved : saved_.heads) {
    if (is_linked(*saved.object)) {
      links_.unlink(*saved.object);
    }
  }
  for (const SavedHead& saved : saved_.heads) {
    if (std::unique_ptr<Object>& holder = outside[saved.object]; !holder) {
      holder = saved.object->anon != nullptr ? kept(*saved.object->anon).release()
                                             : std::move(objects_.place_of(saved.object->id));
    }
  }
  objects_.resize(saved_.table_size.value_or(objects_.size()));
  for (const auto& [object, id, head, author] : saved_.heads) {
    std::unique_ptr<Object>& holder = outside[object];
    if (!head) {
      saved_.buried.push_back(std::move(holder));
      continue;
    }
    object->id = id;
    assign_head(*object, *head);
    if (object->anon != nullptr) {
      kept(*object->anon).hold(std::move(holder));
    } else {
      MOOD_ASSERT(objects_.find(id) == nullptr);
      objects_.place_of(id) = std::move(holder);
    }
  }
  for (const SavedHead& saved : saved_.heads) {
    if (saved.head) {
      links_.link(*saved.object);
    }
  }
}

void UndoLog::restore_waifs() {
  for (SavedWaif& saved : saved_.waifs) {
    entities_.set_class(*saved.waif, saved.class_id);
    saved.waif->finalized = saved.finalized;
    saved.waif->properties = std::move(saved.properties);
  }
  for (auto saved = saved_.waif_edits.rbegin(); saved != saved_.waif_edits.rend(); ++saved) {
    saved->part.restore(saved->waif->properties[saved->index].value, text_);
  }
}

}  // namespace mood
