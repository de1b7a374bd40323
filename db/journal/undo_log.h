// The old state of everything that the open transaction has changed.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "db/entities/entities.h"
#include "db/journal/authors.h"
#include "db/objects/object_table.h"
#include "db/value/parts.h"

namespace mood {

class Links;
class Shapes;

// A slot as it was. The slot's value is Type::None if the object had no such slot.
struct SavedSlot {
  Object* object = nullptr;
  Slot slot;
  AuthorId author = 0;
};

// One replaced part of a slot's value. See Journal::prefers_parts_of().
struct SavedEdit {
  Object* object = nullptr;
  Symbol name{};
  FormerPart part;
  AuthorId author = 0;
};

// The same for a waif's property, which is known by its place in Waif::properties.
struct SavedWaifEdit {
  KeptWaif* waif = nullptr;
  std::size_t index = 0;
  FormerPart part;
  AuthorId author = 0;
};

struct SavedHead {
  Object* object = nullptr;
  ObjId id = kNothing;             // The number that the object had, which renumbering changes.
  std::optional<ObjectHead> head;  // Absent if the transaction created the object.
  AuthorId author = 0;
};

// A copy of all of an object's property definitions, or of all its verbs.
template <typename Item>
struct SavedItems {
  Object* object = nullptr;
  std::vector<Item> items;
  AuthorId author = 0;
};

// A waif as it was. A waif that the transaction created is saved with these defaults, so a rollback
// leaves it invalid, with no `recycle` verb to run.
struct SavedWaif {
  KeptWaif* waif = nullptr;
  ObjId class_id = kNothing;
  bool finalized = true;
  std::vector<WaifProperty> properties;
  AuthorId author = 0;
};

// Everything is saved as it was when the transaction first changed it, with who did that. Apart
// from edits, only a slot can appear more than once, which happens if it was removed and put back.
struct SavedState {
  std::vector<SavedSlot> slots;
  std::vector<SavedEdit> edits;  // None is saved once its whole slot has been saved.
  std::vector<SavedHead> heads;
  std::vector<SavedItems<PropertyDefinition>> definitions;
  std::vector<SavedItems<Verb>> verbs;
  std::vector<SavedWaif> waifs;
  std::vector<SavedWaifEdit> waif_edits;  // None is saved once its whole waif has been saved.
  std::optional<std::size_t> table_size;  // The size that the ObjectTable had.
  // Objects that have left the world, kept alive because the entries above still point to them.
  std::vector<std::unique_ptr<Object>> buried;
};

// Only db's own functions write here. Everything else commits and rolls back through the Journal.
class UndoLog {
 public:
  UndoLog(ObjectTable& objects, Links& links, Shapes& shapes, Entities& entities, Text text)
      : objects_(objects), links_(links), shapes_(shapes), entities_(entities), text_(text) {}

  bool has_changes() const { return has_changes_; }
  const SavedState& saved() const { return saved_; }
  Authors& authors() { return authors_; }

  // Call each of these just before the change that it names.
  void save_slot(Object& object, Slot& slot);
  void save_missing_slot(Object& object, Symbol symbol);
  void save_part(Object& object, const Slot& slot, FormerPart part);
  void save_part(Waif& waif, std::size_t index, FormerPart part);
  void save_head(Object& object);
  void save_definitions(Object& object);
  void save_verbs(Object& object);
  void save_max_object();
  void save_waif(Waif& waif);
  // Call these just after creating the object or the waif.
  void note_created(Object& object);
  void note_created(Waif& waif);
  // Keeps a recycled object alive until the transaction ends, so that a rollback can bring it back.
  // The object must be unlinked, and its head already saved.
  void bury(std::unique_ptr<Object> object);

  // Puts everything back as it was saved. clear() must follow.
  void restore();
  // Forgets the old state, and so begins the next transaction.
  void clear();

 private:
  // Returns `saved_`, noting that something other than a slot is being saved. Most transactions
  // change only slots, and then clear() can skip the other lists.
  SavedState& beyond_slots() {
    has_changes_ = true;
    has_more_than_slots_ = true;
    return saved_;
  }
  void restore_parts();
  void restore_heads();
  void restore_waifs();

  ObjectTable& objects_;
  Links& links_;
  Shapes& shapes_;
  Entities& entities_;
  Text text_;
  bool has_changes_ = false;
  bool has_more_than_slots_ = false;
  SavedState saved_;
  Authors authors_;
};

}  // namespace mood
