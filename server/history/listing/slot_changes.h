// Reads the entries of properties as changes.
#pragma once

#include <optional>
#include <string_view>

#include "server/history/listing/cells.h"

namespace mood::listing {

// Definitions are rows by position, and after a merge their entries cannot be told from shifts. So
// all is read from the slots, since an object has one for each property that it defines. A slot
// that comes or goes is a property added or removed, unless an ancestor has that property too.
class SlotChanges {
 public:
  SlotChanges(Trail& trail, Cells& cells);

  // For an entry of either table of slots. A renaming has two entries, which give the same change.
  std::optional<Change> of_slot(const Entry& entry);
  // For an entry of a definition, which is a change in itself only if a name has changed its case.
  std::optional<Change> of_definition(const Entry& entry);
  // What a property of an object was at its birth, if it had a slot.
  std::optional<Change> at_birth(const Entry& birth, std::string_view name);

  // The nearest ancestor's slot for the property, as it was after the entry `id`.
  Side inherited(const OwnedRow& head, std::string_view name, Int id);

 private:
  bool is_inherited(const Entry& entry);
  bool are_alike(Table table, const OwnedRow& left, const OwnedRow& right);
  // The nearby entries of the same object and time, in order. Of slots it gives only the additions
  // and the erasures.
  std::vector<Entry> neighbours(const Entry& entry, Table table);
  bool is_definition_renamed(const Entry& erasure, const Entry& addition);
  std::optional<Change> renaming(const Entry& erasure, const Entry& addition);
  std::optional<Change> renaming_with(const Entry& entry);

  Trail& trail_;
  Cells& cells_;
  Statement neighbours_;
};

}  // namespace mood::listing
