// Finds what has become of an object since a moment, and of its children and contents.
#pragma once

#include <cstdint>
#include <vector>

#include "db/store/history/history.h"

namespace mood {

class Past;

enum class Fate : std::uint8_t {
  Absent,    // No object had the number then.
  Same,      // It is still there, or has been restored.
  Stripped,  // It has another name, owner and parent, as when a core's recycler has taken it.
  Recycled,  // It is gone, and its number is free.
  Replaced,  // It was recycled, and another object has its number.
  Reissued,  // It was stripped, and then given another name, owner and parent again.
};

Fate fate_since(const Past& past, ObjId id, const Moment& moment);

struct Relatives {
  std::vector<ObjId> children;
  std::vector<ObjId> contents;
  bool may_be_more = false;
};

// The objects that were its children or contents at the moment, and that changed at about the time
// when it was recycled or given other parents. The search is bounded.
Relatives relatives_parted_from(const Past& past, ObjId id, const Moment& moment);

}  // namespace mood
