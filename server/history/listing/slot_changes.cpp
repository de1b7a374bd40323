#include "server/history/listing/slot_changes.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "db/store/rows/columns.h"

namespace mood::listing {

namespace {

// The entries of one renaming are looked for this near to each other. Further apart, they are
// listed as a removal and an addition.
constexpr Int kRenamingReach = 32;

std::string property_part(const Column& name) {
  return "." + std::string(name.bytes);
}

}  // namespace

SlotChanges::SlotChanges(Trail& trail, Cells& cells)
    : trail_(trail),
      cells_(cells),
      neighbours_(trail.database(),
                  "SELECT id FROM history NOT INDEXED WHERE id BETWEEN ? AND ? AND time = ? AND "
                  "key = ? AND kind = ? AND NOT forgotten AND "
                  "(kind = ?6 OR typeof(old) = 'null' OR NOT remains) ORDER BY id") {}

Side SlotChanges::inherited(const OwnedRow& head, std::string_view name, Int id) {
  for (const Int ancestor : trail_.ancestors(head, id)) {
    if (Side slot = trail_.row_in_same_life({Table::Slots, ancestor, name}, id);
        !slot.is_absent()) {
      return slot;
    }
  }
  return {};
}

// It asks about the end of the entry's moment, when the rows of all objects agree.
bool SlotChanges::is_inherited(const Entry& entry) {
  if (entry.table == Table::WaifSlots) {
    return true;
  }
  const Trail::Heads heads = trail_.heads_around(entry.key[0].integer, entry.id);
  return !inherited(heads.last.row, entry.key[kSubkey].bytes, heads.moment.end - 1).is_absent();
}

bool SlotChanges::are_alike(Table table, const OwnedRow& left, const OwnedRow& right) {
  const auto is_same = [&](SlotColumn column) {
    return table == Table::WaifSlots || left[column].integer == right[column].integer;
  };
  return is_same(kSlotOwner) && is_same(kSlotPerms) &&
         cells_.are_same(cell_of_slot(table, left), cell_of_slot(table, right));
}

std::vector<Entry> SlotChanges::neighbours(const Entry& entry, Table table) {
  trail_.spend(kRenamingReach);
  neighbours_.with(entry.id - kRenamingReach, entry.id + kRenamingReach, entry.time, entry.key[0],
                   static_cast<Int>(table), static_cast<Int>(Table::Properties));
  std::vector<Entry> found;
  while (neighbours_.step()) {
    found.push_back(trail_.entry(neighbours_.integer(0)));
  }
  return found;
}

// A definition keeps its position when it is renamed, unless earlier ones are deleted with that. So
// what it became is the last new name that is not further on.
bool SlotChanges::is_definition_renamed(const Entry& erasure, const Entry& addition) {
  const auto defines = [&](const OwnedRow& definition, const Column& name) {
    return !definition.empty() &&
           cells_.text().equal(definition[kDefinitionName].bytes, name.bytes);
  };
  const std::vector<Entry> definitions = neighbours(erasure, Table::Properties);
  const auto find_former = [&](const Column& name) {
    return std::ranges::find_if(definitions,
                                [&](const Entry& each) { return defines(each.old, name); });
  };
  const auto former = find_former(erasure.key[kSubkey]);
  if (former == definitions.end()) {
    return false;
  }
  for (auto each = std::make_reverse_iterator(former + 1); each != definitions.rend(); ++each) {
    const OwnedRow after =
        each->remains ? trail_.row_after(place_of(*each), each->id).row : OwnedRow();
    if (!after.empty() && find_former(after[kDefinitionName]) == definitions.end()) {
      return defines(after, addition.key[kSubkey]);
    }
  }
  return false;
}

// The value has only moved. On a descendant of the definer, the new name is inherited and the old
// one is not.
std::optional<Change> SlotChanges::renaming(const Entry& erasure, const Entry& addition) {
  Change change = change_begun_by(erasure);
  change.after = trail_.row_after(place_of(addition), addition.id);
  if (!change.after.is_shown() || erasure.key[kSubkey].bytes == addition.key[kSubkey].bytes ||
      !cells_.are_same(cell_of_slot(Table::Slots, erasure.old),
                       cell_of_slot(Table::Slots, change.after.row))) {
    return std::nullopt;
  }
  if (!is_definition_renamed(erasure, addition) &&
      (!is_inherited(addition) || is_inherited(erasure))) {
    return std::nullopt;
  }
  change.first_entry = std::min(erasure.id, addition.id);
  change.last_entry = std::max(erasure.id, addition.id);
  change.part = property_part(addition.key[kSubkey]);
  change.former_part = property_part(erasure.key[kSubkey]);
  return change;
}

std::optional<Change> SlotChanges::renaming_with(const Entry& entry) {
  // The first entry that makes a renaming with `one`.
  const auto partner_of = [&](const Entry& one) -> std::optional<Entry> {
    for (const Entry& other : neighbours(one, Table::Slots)) {
      if (other.remains != one.remains &&
          (one.remains ? renaming(other, one) : renaming(one, other))) {
        return other;
      }
    }
    return std::nullopt;
  };
  // Several slots may be alike, and no entry may be part of two renamings.
  const std::optional<Entry> partner = partner_of(entry);
  if (!partner || partner_of(*partner).value_or(Entry()).id != entry.id) {
    return std::nullopt;
  }
  return entry.remains ? renaming(*partner, entry) : renaming(entry, *partner);
}

std::optional<Change> SlotChanges::of_slot(const Entry& entry) {
  Change change = change_begun_by(entry);
  change.part = property_part(entry.key[kSubkey]);
  change.after = entry.remains ? trail_.row_after(place_of(entry), entry.id) : Side();
  if (entry.existed() && entry.remains) {
    const bool is_same =
        change.after.is_shown() && are_alike(entry.table, entry.old, change.after.row);
    return is_same ? std::nullopt : std::optional(change);
  }
  if (trail_.is_part_of_recycling(entry)) {
    change.kind = ChangeKind::Removed;
    change.is_with_object = true;
    return change;
  }
  if (std::optional<Change> renamed =
          entry.table == Table::Slots ? renaming_with(entry) : std::nullopt) {
    return renamed;
  }
  if (!is_inherited(entry)) {
    change.kind = entry.remains ? ChangeKind::Added : ChangeKind::Removed;
  }
  return change;
}

std::optional<Change> SlotChanges::of_definition(const Entry& entry) {
  if (!entry.existed() || !entry.remains) {
    return std::nullopt;
  }
  const Column& former = entry.old[kDefinitionName];
  const OwnedRow after = trail_.row_after(place_of(entry), entry.id).row;
  if (after.empty() || after[kDefinitionName].bytes == former.bytes ||
      !cells_.text().equal(after[kDefinitionName].bytes, former.bytes)) {
    return std::nullopt;
  }
  Change change = change_begun_by(entry);
  const std::string name = cells_.text().fold(former.bytes);
  change.table = Table::Slots;
  change.part = property_part(after[kDefinitionName]);
  change.former_part = property_part(former);
  change.before = trail_.row_in_same_life({Table::Slots, change.key, name}, entry.id);
  change.after = change.before;
  return change;
}

std::optional<Change> SlotChanges::at_birth(const Entry& birth, std::string_view name) {
  Change change = change_begun_by(birth);
  change.table = Table::Slots;
  change.kind = ChangeKind::Added;
  change.part = property_part(name);
  change.after = trail_.row_in_same_life({Table::Slots, change.key, name}, birth.id);
  change.is_with_object = true;
  return change.after.is_shown() ? std::optional(change) : std::nullopt;
}

}  // namespace mood::listing
