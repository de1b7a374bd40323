// One change as people think of it, which is made out of the history's entries.
//
// An entry (db/store/history/entry.h) has only a row as it was. A *change* has two *sides*, before
// and after, and names the *part* of the object that it is about. One entry of a head can be
// several changes, and the entries of ten verbs that have shifted can be one.
//
// lister.h gives the changes that a query asks for, newest first. It takes entries from
// entry_feed.h, and has head_changes.h, slot_changes.h and verb_changes.h read them. sight.h hides
// what a programmer may not see, and absence.h says why a listing is empty. All of these find rows
// through trail.h, which bounds the work, and decode them with cells.h. report.h puts a change into
// words, with the help of summary.h and line_diff.h. listing_builtins.h gives all this to MOO code.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>

#include "db/store/history/entry.h"

namespace mood::listing {

enum class ChangeKind : std::uint8_t { Created, Recycled, Added, Removed, Changed };
constexpr std::array<std::string_view, 5> kChangeKindNames = {"created", "recycled", "added",
                                                              "removed", "changed"};

struct Side {
  // Why a row that there was cannot be shown. `row` is then empty.
  enum class Veil : std::uint8_t { None, Forgotten, Forbidden };

  bool is_shown() const { return !row.empty(); }
  bool is_absent() const { return row.empty() && veil == Veil::None; }

  OwnedRow row;
  Veil veil = Veil::None;
};

// It holds no Value. An absent side of a property that has Changed means that it was inherited.
struct Change {
  // The side that says what the thing is: the later one, if that is shown.
  const Side& latest() const { return after.is_shown() ? after : before; }

  // The ids of the entries that it was made from lie in this range.
  Int first_entry = 0;
  Int last_entry = 0;
  Milliseconds time = 0;
  Credit credit;
  Table table = Table::Objects;  // That of the sides' rows.
  Int key = 0;
  ChangeKind kind = ChangeKind::Changed;
  std::string part;         // "", ".name" or ":name".
  std::string former_part;  // What a property that has been renamed was called.
  Side before;
  Side after;
  bool keeps_former_name = false;  // The name that the object had afterwards may not be shown.
  bool is_with_object = false;     // The part came or went because the whole object did.
};

inline Side side_before(const Entry& entry) {
  return entry.is_forgotten && entry.existed() ? Side{{}, Side::Veil::Forgotten} : Side{entry.old};
}

// A change with what one entry says: all but its part and its later side.
inline Change change_begun_by(const Entry& entry) {
  return {.first_entry = entry.id,
          .last_entry = entry.id,
          .time = entry.time,
          .credit = entry.credit,
          .table = entry.table,
          .key = entry.key[0].integer,
          .before = side_before(entry)};
}

constexpr bool is_of_waif(Table table) {
  return table == Table::Waifs || table == Table::WaifSlots;
}

// The table whose rows say whether the owner of a row of this table exists.
constexpr Table head_table(Table table) {
  return is_of_waif(table) ? Table::Waifs : Table::Objects;
}

}  // namespace mood::listing
