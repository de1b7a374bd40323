// Keeps the lists of children, contents and players. Each object stores its parents, its location
// and its player flag, and these are the reverse lists. They are derived from the objects' heads,
// so they are neither saved for rollback nor stored.
#pragma once

#include <unordered_set>
#include <vector>

#include "db/objects/child_index.h"
#include "db/objects/object_table.h"

namespace mood {

class Shapes;

// The object's numbered children in order of rank, then its anonymous children in order of id.
std::vector<Object*> all_children(const ObjectTable& objects, const Object& object);

class Links {
 public:
  Links(const ObjectTable& objects, Shapes& shapes) : objects_(objects), shapes_(shapes) {}

  // Each of these reads the object's head as it stands, so unlink before changing the head and link
  // afterwards. link() and unlink() cover the parents, the location and the player flag together.
  // Linking the parents also gives the object its shape, and unlinking them takes it away.
  void link(Object& object);
  void unlink(Object& object);
  void link_parents(Object& object);
  void unlink_parents(Object& object);
  void link_location(Object& object);
  void unlink_location(Object& object);
  void link_player(const Object& object);
  void unlink_player(const Object& object);

  const Roster& players() const { return players_; }
  // Returns a rank higher than that of any child or player, which puts an object last in its list.
  Rank next_rank() { return ++last_rank_; }

  // Records that `owner` owns `holder`, or one of its slots or verbs. Recycling an object has to
  // search the whole world for what it owned, and can skip that if the object was never recorded as
  // an owner of anything but itself. A record is never removed.
  void note_owner(const Object& holder, ObjId owner) {
    if (owner != last_noted_ && owner != holder.id) {
      owners_.insert(owner);
      last_noted_ = owner;
    }
  }
  bool may_own_others(ObjId id) const { return owners_.contains(id); }

 private:
  const ObjectTable& objects_;
  Shapes& shapes_;
  Roster players_;
  Rank last_rank_ = 0;
  std::unordered_set<ObjId> owners_;
  ObjId last_noted_ = kNothing;  // Saves inserting the same owner many times in a row.
};

}  // namespace mood
