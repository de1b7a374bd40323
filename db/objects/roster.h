// Objects in order of rank: one parent's children, one place's contents, or the players.
#pragma once

#include <set>
#include <utility>

#include "db/objects/object.h"

namespace mood {

// The usual distance between the ranks of neighbouring contents. An insertion between two objects
// takes the rank halfway, so twenty fit at one spot before any other object's rank has to change.
constexpr Rank kContentRankGap = Rank{1} << 20;

class Roster {
 public:
  using Entry = std::pair<Rank, ObjId>;

  const std::set<Entry>& entries() const { return entries_; }
  bool empty() const { return entries_.empty(); }

  void insert(Rank rank, ObjId id);
  void erase(Rank rank, ObjId id);
  // The objects as a MOO list. The list is cached, and is rebuilt only when asked for after a
  // change.
  const Value& list() const;

 private:
  std::set<Entry> entries_;
  mutable Value list_ = Value::none();  // Type::None when it has to be rebuilt.
};

}  // namespace mood
