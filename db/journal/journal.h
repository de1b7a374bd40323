// The open transaction: what rollback() needs to undo it, and what the store has yet to write.
//
// Changes are made to the world in place, and always inside a transaction. The *journal* is two
// records of them. The first is the *undo log* (undo_log.h): before a transaction first changes a
// slot, a head, a waif, or an object's list of definitions or verbs, the old state is *saved*
// there. The slot, object or waif is then flagged as `journaled`, so that later changes in the same
// transaction save nothing more. rollback() puts the old state back, and commit() forgets it.
//
// The second record is the set of *dirty* rows (changes.h): the rows of the store that committed
// transactions have put out of date. commit() works them out from the undo log, and writes nothing
// to disk. They build up over many transactions until the store calls take_changes(). They name
// only what changed and its *author*, the player and verb that changed it (authors.h). The store
// reads the new contents from the world itself.
#pragma once

#include <vector>

#include "db/journal/changes.h"
#include "db/journal/undo_log.h"

namespace mood {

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

  // Tracking is off at first. A store turns it on, and from then on each commit records its dirty
  // rows for take_changes(). This call commits, and forgets any rows recorded so far.
  void track_changes(bool enabled);
  Authors& authors() { return undo_.authors(); }
  // Whether committed changes await take_changes().
  bool is_dirty() const { return !dirty_.empty(); }
  // Roughly how many rows those changes come to.
  std::size_t dirty_rows() const { return dirty_.size(); }
  // Returns the dirty rows and forgets them. Call it between transactions, and read their contents
  // from the world before it changes again.
  Changes take_changes();

  // Saving a whole slot or waif adds a reference to its values, so the edit that follows must copy
  // the value. For a large value that is not saved yet, it is cheaper to save only the part that
  // the edit is about to replace. prefers_parts_of() says whether that is so, and save_part() does
  // it. The answer turns false once the transaction has saved so many parts that one copy would be
  // cheaper. A waif's property is given by its index in Waif::properties.
  bool prefers_parts_of(const Value& value) const;
  void save_part(Object& object, const Slot& slot, FormerPart part);
  void save_part(Waif& waif, std::size_t index, FormerPart part);

  // What the open transaction does to the size of the store, apart from the values that it has
  // made: the rows that it adds, and the content (db/value/content.h) that its commit will free.
  struct Growth {
    Int rows = 0;
    Int freed_content = 0;
  };
  // This reads all that the transaction has changed, so first ask most_rows_added(), which is
  // cheap.
  Growth growth() const;
  std::size_t most_rows_added() const {
    const SavedState& saved = undo_.saved();
    return !has_changes()
               ? 0
               : saved.slots.size() + saved.heads.size() + saved.waifs.size() + saved.verbs.size();
  }

  // Frees a waif, or an invalid anonymous object, given the last reference to it.
  void free_entity(Value entity);

 private:
  void commit_changes();
  void gather_changes();
  void gather_heads();
  void gather(const Object& object, DirtyRow::Kind kind, std::size_t index, AuthorId author);
  template <typename Item>
  void gather_differences(const SavedItems<Item>& saved, std::span<const Item> items,
                          DirtyRow::Kind kind);

  UndoLog& undo_;
  const ObjectTable& objects_;
  Entities& entities_;
  bool tracking_ = false;
  Changes dirty_;
  // Entities from this id up are unknown to the store.
  std::uint64_t first_unstored_entity_ = 0;
};

}  // namespace mood
