// Decides what of the past a programmer who is no wizard may see.
#pragma once

#include "server/history/listing/trail.h"

namespace mood::listing {

// Each side of a change is judged by itself, by how things were then. A verb is seen by its owner.
// Anything else is seen only by the owner of its object, and only if they could read it. All that
// happened before the programmer was created is hidden, since their number was then another's.
class Sight {
 public:
  Sight(Trail& trail, ObjId programmer);

  // A quick test, which is false only if nothing of the object but a verb can be seen.
  bool has_ever_owned(Int key);
  bool owns(const Side& head) const;
  // Whether the permissions of a slot or a verb let the programmer read it.
  bool can_read(Table table, const OwnedRow& row) const;
  // Veils the sides that may not be seen. Returns false if nothing is left.
  bool censor(Change& change);

 private:
  void censor_part(Change& change);

  Trail& trail_;
  ObjId programmer_;
  Int birth_;
};

}  // namespace mood::listing
