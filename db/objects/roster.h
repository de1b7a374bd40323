// Objects in order of rank: one parent's children, one place's contents, or the players.
#pragma once

#include <set>
#include <utility>

#include "db/objects/object.h"

namespace mood {

// Room for twenty insertions at one spot before any neighbour's rank has to change.
constexpr Rank kContentRankGap = Rank{1} << 20;

class Roster {
 public:
  using Entry = std::pair<Rank, ObjId>;

  const std::set<Entry>& entries() const { return entries_; }
  bool empty() const { return entries_.empty(); }

  void insert(Rank rank, ObjId id);
  void erase(Rank rank, ObjId id);
  // As a MOO list, made only when it is asked for after a change.
  const Value& list() const;

 private:
  std::set<Entry> entries_;
  mutable Value list_ = Value::none();
};

}  // namespace mood
