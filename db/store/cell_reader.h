// Turns the columns of a stored cell back into a MOO value.
#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "db/store/database.h"
#include "db/store/value_codec.h"

namespace mood {

// Its functions throw DamagedData.
class CellReader {
 public:
  CellReader(Database& database, ValueDecoder& decoder);

  // Reads a cell from four adjacent columns, starting at `column`. The query must select them in
  // the order `type`, `value`, `pieces`, `shared`.
  Value read(const Statement& row, int column);

  // Remembers a row of `shared_values`, so that cells that are read afterwards may refer to it.
  void add_shared(Int id, Value value) { shared_values_[id] = std::move(value); }
  // The shared values that a row's `shared` column lists.
  std::vector<Value> shared(std::string_view id_list) const;

 private:
  Value from_integer(Int type, Int integer);
  Value from_blob(Int type, std::string_view blob, std::string_view shared_ids);
  Value from_pieces(Int type, std::string_view id_list, std::string_view shared_ids);

  ValueDecoder& decoder_;
  Statement read_piece_;
  std::unordered_map<Int, Value> shared_values_;
  // Keyed by a row's `pieces` and `shared` columns, so that rows that list the same pieces share
  // one value in memory.
  std::unordered_map<std::string, Value> large_values_;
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
