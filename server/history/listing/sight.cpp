#include "server/history/listing/sight.h"

#include <algorithm>

#include "db/objects/object.h"
#include "db/store/rows/columns.h"

namespace mood::listing {

namespace {

void veil_unless(bool is_seen, Side& side) {
  if (side.is_shown() && !is_seen) {
    side = {{}, Side::Veil::Forbidden};
  }
}

}  // namespace

Sight::Sight(Trail& trail, ObjId programmer)
    : trail_(trail),
      programmer_(programmer),
      birth_(trail.lives_of(number(programmer)).latest_birth) {}

bool Sight::has_ever_owned(Int key) {
  const std::vector<ObjId>& owners = trail_.lives_of(key).owners;
  return std::ranges::find(owners, programmer_) != owners.end();
}

bool Sight::owns(const Side& head) const {
  return head.is_shown() && head.row[kHeadOwner].object() == programmer_;
}

bool Sight::can_read(Table table, const OwnedRow& row) const {
  if (table == Table::Verbs) {
    return row[kVerbOwner].object() == programmer_ || (row[kVerbPerms].integer & kVerbRead) != 0;
  }
  return row[kSlotOwner].object() == programmer_ || (row[kSlotPerms].integer & kPropertyRead) != 0;
}

// The object may have changed hands within the moment, and the order of that and this change is not
// known. But a row's first entry in a moment has what it held as the moment began, and its last
// leads to what it held at the end. Any other side needs the object to be theirs at both times.
void Sight::censor_part(Change& change) {
  const Trail::Heads heads = trail_.heads_around(change.key, change.last_entry);
  const auto was_held = [&](const Side& side, bool is_before) {
    const Place place{change.table, change.key, side.row[kSubkey]};
    if (owns(heads.first) == owns(heads.last)) {
      return owns(heads.first);
    }
    if (is_before) {
      return owns(heads.first) &&
             trail_.previous_id(place, change.first_entry) < heads.moment.first;
    }
    return owns(heads.last) && trail_.previous_id(place, heads.moment.end) <= change.last_entry;
  };
  const auto is_seen = [&](const Side& side, bool is_before) {
    if (!side.is_shown()) {
      return false;
    }
    return (change.table == Table::Verbs && side.row[kVerbOwner].object() == programmer_) ||
           (can_read(change.table, side.row) && was_held(side, is_before));
  };
  veil_unless(is_seen(change.before, true), change.before);
  veil_unless(is_seen(change.after, false), change.after);
}

bool Sight::censor(Change& change) {
  if (change.key < 0 || is_of_waif(change.table) || change.first_entry < birth_) {
    return false;
  }
  if (change.table != Table::Objects) {
    censor_part(change);
  } else if (change.part == ".owner") {
    change.keeps_former_name = !owns(change.after);
    return owns(change.before) || owns(change.after);
  } else {
    veil_unless(owns(change.before), change.before);
    veil_unless(owns(change.after), change.after);
  }
  return change.before.is_shown() || change.after.is_shown();
}

}  // namespace mood::listing
