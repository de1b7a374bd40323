// The indexes that point back down from what objects' heads say: children, contents and players.
// All of it is derived, so none of it is journaled or stored.
#pragma once

#include <unordered_set>
#include <vector>

#include "db/objects/child_index.h"
#include "db/objects/object_table.h"

namespace mood {

class Shapes;

// The numbered ones in order, then the anonymous ones.
std::vector<Object*> all_children(const ObjectTable& objects, const Object& object);

class Links {
 public:
  Links(const ObjectTable& objects, Shapes& shapes) : objects_(objects), shapes_(shapes) {}

  // Each of these reads the head as it is, so unlink before a change and link after it.
  void link(Object& object);
  void unlink(Object& object);
  void link_parents(Object& object);
  void unlink_parents(Object& object);
  void link_location(Object& object);
  void unlink_location(Object& object);
  void link_player(const Object& object);
  void unlink_player(const Object& object);

  const Roster& players() const { return players_; }
  // Higher than the rank of any child or player.
  Rank next_rank() { return ++last_rank_; }

  // Remembers who has ever owned a part of another object, so that recycling anything else need
  // not search the world.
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
  ObjId last_noted_ = kNothing;
};

}  // namespace mood
