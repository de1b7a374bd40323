// A parent's index of its children and their shapes. An object gets one when it first becomes a
// parent.
#pragma once

#include <cstdint>
#include <map>
#include <set>

#include "db/objects/roster.h"

namespace mood {

struct ShapeState;  // In db/lookup/shapes.h.

// Each child stores its parents, and this is the reverse list. Links and Shapes keep it current.
struct ChildIndex {
  Roster children;
  std::map<std::uint64_t, Object*> anonymous_children;  // By entity id.
  std::set<ShapeState*> dependents;                     // The shapes with this object as a parent.
  // The shape shared by the children that have no other parent and no verbs, or null.
  ShapeState* child_shape = nullptr;
};

// Makes the index if the object has none yet.
inline ChildIndex& child_index_of(Object& object) {
  if (!object.child_index) {
    object.child_index = std::make_unique<ChildIndex>();
  }
  return *object.child_index;
}

}  // namespace mood
