// The tables, with their columns in the order in which a group gives them and the loader reads
// them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "db/store/sql/column.h"

namespace mood {

// The names of the rows of the `meta` table.
constexpr std::string_view kStringModeName = "string_mode";
constexpr std::string_view kDialectName = "dialect";
constexpr std::string_view kMaxObjectName = "max_object";
constexpr std::string_view kNotePrefix = "note:";

// How enumerations are spelled on disk, in the order of StringMode, ArgumentSpec and
// StoredTask::State.
constexpr std::array<std::string_view, 2> kStringModeNames = {"bytes", "utf8"};
constexpr std::array<std::string_view, 3> kArgumentSpecNames = {"none", "any", "this"};
constexpr std::array<std::string_view, 3> kTaskStateNames = {"forked", "suspended", "interrupted"};

// History stores these numbers, so they must not change.
enum class Table : std::uint8_t {
  Meta,
  Objects,
  Properties,
  Slots,
  Verbs,
  Waifs,
  WaifSlots,
  Tasks,
  EndedTasks,
  Records,
  Connections,
  Nodes,
};
constexpr std::size_t kTableCount = static_cast<std::size_t>(Table::Nodes) + 1;

// Every table also has the column `checksum`, which covers those that are listed here in this
// order. So a released list must not change.
struct Layout {
  // The column at this index, and how many there are.
  std::string_view column(std::size_t index) const;
  std::size_t width() const;
  // If so, the last column is `nodes`, which lists the nodes that the row uses.
  bool uses_nodes() const { return columns.ends_with("nodes"); }
  // Parts of SQL statements. The first picks rows by their first `count` columns, and the second
  // takes a row with its checksum.
  std::string from_where(std::size_t count) const;
  std::string into_values() const;

  std::string name;
  std::string columns;
  std::size_t key_columns = 1;  // The first this many identify a row.
};

const Layout& layout_of(Table table);

}  // namespace mood
