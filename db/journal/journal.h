// The open transaction: what rollback() needs to undo it, and what the store has yet to write.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "db/journal/undo_log.h"

namespace mood {

// Which rows of one object are out of date. The world has their present state, and a part that
// it no longer has went away.
struct ObjectChanges {
  // It was created, recycled or renumbered: all its rows go, and if it exists all are written
  // anew. The other fields then say nothing.
  bool whole = false;
  bool head = false;         // See ObjectHead.
  bool definitions = false;  // The names or order of the properties that it defines.
  std::set<Symbol> slots;
  std::set<std::size_t> verbs;  // Indexes in verbs_of(), which may now be past its end.
};

// An entity that came and went since the store last asked is not listed.
struct Changes {
  bool empty() const {
    return objects.empty() && anonymous.empty() && waifs.empty() && !max_object;
  }

  std::map<ObjId, ObjectChanges> objects;
  std::map<std::uint64_t, ObjectChanges> anonymous;  // By entity id; see find_anonymous().
  std::set<std::uint64_t> waifs;                     // By entity id; see find_waif().
  bool max_object = false;
};

// A transaction is always open: each commit() or rollback() begins the next.
class Journal {
 public:
  Journal(UndoLog& undo, const ObjectTable& objects, Entities& entities)
      : undo_(undo), objects_(objects), entities_(entities) {}

  // Whether the open transaction has changed anything.
  bool has_changes() const { return undo_.has_changes(); }
  void commit() {
    if (has_changes()) {
      commit_changes();
    }
  }
  void rollback();

  // Off at first. A store turns it on, and from then on commits gather for take_changes().
  void track_changes(bool enabled);
  // Whether committed changes await take_changes().
  bool is_dirty() const { return !dirty_.empty(); }
  // Roughly how many rows they come to. A large value counts as many.
  std::size_t dirty_rows() const {
    return dirty_.objects.size() + dirty_.anonymous.size() + dirty_.waifs.size() + slot_rows_;
  }
  // Call it between transactions, and read the world before it changes again.
  Changes take_changes();

  // Saving a slot whole makes the edit that follows copy its value. For a large one that is not
  // saved yet, it is cheaper to save the part that `value[key]...[key] = part` is about to replace.
  bool prefers_parts_of(const Slot& slot) const;
  void save_part(Object& object, const Slot& slot, std::vector<Value> keys);

  // Frees a waif, or an invalid anonymous object, given the last reference to it.
  void free_entity(Value entity);

 private:
  void commit_changes();
  void gather_changes();
  void gather_heads();
  void gather_slot(Object& object, Symbol name);
  ObjectChanges* changes_of(const Object& object);

  UndoLog& undo_;
  const ObjectTable& objects_;
  Entities& entities_;
  bool tracking_ = false;
  Changes dirty_;
  std::size_t slot_rows_ = 0;
  // Entities from this id up are unknown to the store.
  std::uint64_t first_unstored_entity_ = 0;
};

}  // namespace mood
