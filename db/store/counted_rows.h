// Writes the two tables whose rows are reference-counted: `pieces` and `shared_values`.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "db/store/database.h"
#include "db/store/group.h"

namespace mood {

// Binds a cell's `value` column. For a large value that is NULL, since its bytes are in pieces.
void bind_cell_value(Statement& statement, int parameter, const Cell& cell);

// Gathers one group's changes to a table's `uses` column and applies them together. So each count
// is updated at most once in a group, and no row is deleted before the group's end.
class UseCounts {
 public:
  // `parts` names the column in which a row lists the other rows of this table that it uses. It is
  // "NULL" if the table has no such column.
  UseCounts(Database& database, const std::string& table, const std::string& parts);

  void begin() { changes_.clear(); }
  void add(Int id, Int uses) { changes_[id] += uses; }
  // Takes one use from each row that the list names.
  void release(std::string_view id_list);
  // Applies the gathered changes, and deletes the rows that have no uses left.
  void settle();

 private:
  std::map<Int, Int> changes_;
  Statement find_unused_;
  Statement drop_;
  Statement adjust_;
};

// Stores large values in pieces, so that a small change to a value writes little. For each group,
// call begin(), then acquire() and release() as its rows are written, then settle().
class Pieces {
 public:
  explicit Pieces(Database& database);

  void begin(const Group& group);
  // Stores the group's large value `index`, unless that is done already, and counts one more use of
  // its pieces. Returns the `pieces` column for the row that holds it. `former` is the list that
  // the row had before, whose pieces are reused where they still match.
  const std::string& acquire(std::size_t index, std::string_view former);
  void release(std::string_view id_list) { uses_.release(id_list); }
  void settle() { uses_.settle(); }

 private:
  struct Stored {
    std::vector<Int> ids;
    std::string id_list;
  };

  std::vector<Int> store(std::string_view bytes, std::span<const Int> former);
  void append_new(std::string_view bytes, std::vector<Int>& ids);
  std::size_t size_of(Int id);

  const Group* group_ = nullptr;
  std::vector<Stored> stored_;  // The pieces of each of the group's large values, once stored.
  UseCounts uses_;
  Statement size_;
  Statement read_;
  Statement insert_;
};

// Stores once each value that many rows hold. A shared value may have parts that are shared values
// too, and those always have lower ids than it has.
class SharedValues {
 public:
  explicit SharedValues(Database& database);

  // Finds or makes a row for each of the group's shared values.
  void begin(const Group& group);
  Int id_of(std::uint32_t index) const { return ids_[index]; }
  // Counts one more use of each of these shared values, and returns the `shared` column for the row
  // that holds them. That is NULL if there are none.
  std::optional<std::string> acquire(const SharedIndexes& indexes);
  void release(std::string_view id_list) { uses_.release(id_list); }
  void settle() { uses_.settle(); }

 private:
  Int find_or_insert(const Cell& cell);
  std::optional<std::string> id_list(const SharedIndexes& indexes) const;

  std::vector<Int> ids_;  // The row id of each of the group's shared values.
  UseCounts uses_;
  Statement find_;
  Statement insert_;
};

}  // namespace mood
