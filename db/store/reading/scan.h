// Reads a table's rows, checks their checksums, and names the rows that are damaged.
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "db/store/codec/bytes.h"
#include "db/store/rows/layout.h"
#include "db/store/sql/database.h"

namespace mood {

class RowFeed;

// The columns that a Layout lists, in its order.
using Row = std::span<const Column>;
using RowVisitor = std::function<void(Row)>;

[[noreturn]] void refuse_damaged(const Database& database, const std::string& cause);

// Calls `visit` with each row. If that finds damage, throws a StoreError that names the row.
void scan(Database& database, const Layout& layout, const RowVisitor& visit);

// The rows that do not match their checksums, because they were edited by hand or are damaged.
class EditedRows {
 public:
  // Like scan(), but also notes the rows that have been edited.
  void scan(Database& database, Table table, const RowVisitor& visit);
  // `visit` must call this before it uses the database, which another thread may be reading.
  void claim_database() const;
  // Checks a row that ends with its checksum. If it has been edited, that is put down to the row
  // that scan() is visiting.
  void check_node(Row row);

  // Notes that the row that scan() is visiting does not follow on from the one before it.
  void note_misplaced() { note("the row before it is missing"); }

  std::size_t count() const { return count_; }
  // A sentence for each of the first hundred, which names the object.
  const std::vector<std::string>& sentences() const { return sentences_; }

 private:
  void note(const std::string& cause);

  ByteWriter scratch_;
  Table table_ = Table::Meta;
  Row row_;
  RowFeed* feed_ = nullptr;
  std::size_t count_ = 0;
  std::vector<std::string> sentences_;
};

// The enumerator that is spelled `name`, given all the spellings in the enumeration's order. Throws
// DamagedData if there is none.
template <typename Enum, std::size_t Count>
Enum enumerator_named(std::string_view name, const std::array<std::string_view, Count>& names) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) {
    throw DamagedData("\"" + std::string(name) + "\" is not a word that it can hold");
  }
  return static_cast<Enum>(found - names.begin());
}

}  // namespace mood
