// One entry of the history: a row as it was before a change.
#pragma once

#include <string>

#include "db/store/history/history.h"
#include "db/store/rows/layout.h"
#include "db/store/rows/row_codec.h"
#include "db/store/sql/database.h"

namespace mood {

// Who made a change, as an entry keeps it. See Author in db/journal/authors.h.
struct Credit {
  struct Verb {
    bool operator==(const Verb&) const = default;

    ObjId definer = kNothing;
    std::string name;  // Its first name, with any star.
  };

  bool operator==(const Credit&) const = default;

  bool is_known = false;  // If not, no task made the change.
  ObjId player = kNothing;
  ObjId programmer = kNothing;
  Verb verb;
  Verb root;
};

// It holds no Value, so it may be given to another thread.
struct Entry {
  bool existed() const { return !old.empty(); }
  bool is_birth() const { return table == Table::Objects && !existed(); }

  Int id = 0;
  Milliseconds time = 0;
  Table table = Table::Meta;
  OwnedRow key;  // The table's key columns.
  // The columns of the table's Layout and then the checksum, or nothing if there was no such row.
  OwnedRow old;
  bool remains = false;  // The change left a row with this key.
  // What `old` held has been erased on purpose. It has only enough left to keep the world whole.
  bool is_forgotten = false;
  Int size = 0;
  Credit credit;
};

// Begins a query whose rows read_entry() can read.
constexpr const char* kSelectEntries =
    "SELECT id, time, kind, key, subkey, remains, forgotten, size, player, programmer, definer, "
    "verb, root_definer, root_verb, old FROM history ";
// A query must have this condition to use the index on (key, kind, subkey), which covers only the
// rows of objects and waifs. The plus sign keeps SQLite from searching by this range of kinds.
constexpr const char* kIndexedKinds = " +kind BETWEEN 1 AND 6 ";

// Throws StoreError if the entry is damaged.
Entry read_entry(const Database& database, const Statement& query);

// Copies the whole row that a query has reached.
OwnedRow row_of(const Statement& query);

// The `nodes` column of an old row, which is NULL if it has none.
Column nodes_in(Table table, const OwnedRow& old);
// An upper estimate of the room in the file that an entry takes, and that a node does.
Int size_of_entry(const Entry& entry);
Int size_of_node(std::string_view uses, Int bytes);

}  // namespace mood
