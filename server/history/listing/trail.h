// Finds the entries of one row through the index, and counts the work that a listing does.
#pragma once

#include <array>
#include <limits>
#include <map>
#include <optional>
#include <stdexcept>
#include <vector>

#include "db/store/history/past.h"
#include "server/history/listing/change.h"

namespace mood::listing {

// As an entry's id it is later than all, and so stands for the present.
constexpr Int kPresent = std::numeric_limits<Int>::max();
constexpr Int kUnboundedWork = std::numeric_limits<Int>::max();

class WorkSpent : public std::runtime_error {
 public:
  WorkSpent() : std::runtime_error("there is too much history to search") {}
};

// A row's identity. It does not own the text of `subkey`, which is NULL for a head or a waif.
struct Place {
  Table table = Table::Objects;
  Int key = 0;
  Column subkey;
};

Place place_of(const Entry& entry);
// Continues a query after "FROM history ", for the table ?1 and the key ?2.
std::string by_index();

// Any function may throw StoreError, or WorkSpent. A unit of work is about what it takes to step
// over one entry.
class Trail {
 public:
  // The entries of one moment are those from `first` up to, but not including, `end`.
  struct Span {
    Int first = 0;
    Int end = 0;
  };

  // The heads that an object had as a moment began and as it ended. If it was born or recycled in
  // that moment, they are the nearest that are known of the same object.
  struct Heads {
    Span moment;
    Side first;
    Side last;
  };

  // What the entries of one key's head say about all the objects that have had that key.
  struct Lives {
    Int latest_birth = 0;
    std::vector<Int> ends;      // The entries of the recyclings, in order.
    std::vector<ObjId> owners;  // All that there have been, with the present one.
  };

  Trail(const Past& past, Int most_work);

  Database& database() const { return database_; }
  void spend(Int work);
  // Runs a query as far as its next row, and counts the work of a search.
  bool seek(Statement& query);

  Entry entry(Int id);
  std::optional<Entry> entry_before(Int id);
  // The row's entry that is nearest to an id, and not that one itself. An id of 0 means none.
  std::optional<Entry> next(const Place& place, Int id);
  Int previous_id(const Place& place, Int id);

  // It is empty if there is no such row.
  OwnedRow present_row(const Place& place);
  // What an entry, or the last of several, left in the row's place.
  Side row_after(const Place& place, Int id);
  // The same, for a row that may not have existed. It gives no row of a later object.
  Side row_in_same_life(const Place& place, Int id);
  // Whether the entry erases its row only because the whole object or waif goes.
  bool is_part_of_recycling(const Entry& entry);

  // Each is about the moment that has the entry `id`. For a verb's entry that is older than every
  // moment, the span ends at 0, and no head is known.
  Span moment_of(Int id);
  Heads heads_around(Int key, Int id);

  const Lives& lives_of(Int key);
  // The ancestors that an object with this head had after the entry `id`, nearest first.
  std::vector<Int> ancestors(const OwnedRow& head, Int id);

 private:
  std::optional<Entry> found_by(Statement& query);

  Database& database_;
  Int work_left_;
  Statement at_or_before_;
  Statement next_;
  Statement previous_;
  Statement moment_;
  Statement heads_;
  std::array<std::optional<Statement>, kTableCount> present_;
  std::map<Int, Lives> lives_;
};

// The numbers in a head's `parents` column, without #-1.
std::vector<Int> parents_of(const OwnedRow& head);

}  // namespace mood::listing
