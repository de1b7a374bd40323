#include "db/store/history/entry.h"

#include <algorithm>
#include <array>
#include <vector>

#include "db/store/reading/scan.h"

namespace mood {

namespace {

constexpr Int kPageBytes = 4096;
// What a row takes besides its text: its numbers, its header and its place in an index.
constexpr Int kRowOverhead = 64;
// Deleting rows leaves pages partly empty. One byte in this many is added for that.
constexpr Int kSlackDivisor = 4;

enum EntryColumn : std::uint8_t {
  kEntryId,
  kEntryTime,
  kEntryKind,
  kEntryKey,
  kEntrySubkey,
  kEntryRemains,
  kEntryForgotten,
  kEntrySize,
  kEntryPlayer,
  kEntryProgrammer,
  kEntryDefiner,
  kEntryVerb,
  kEntryRootDefiner,
  kEntryRootVerb,
  kEntryOld,
  kEntryColumns,
};

// SQLite puts whole rows on a page, as many as fit. Of a longer row it keeps the odd part there,
// and fills further pages with the rest.
Int room_for_row(std::size_t text_bytes) {
  const Int bytes = static_cast<Int>(text_bytes) + kRowOverhead;
  const Int odd = std::max(bytes % kPageBytes, kRowOverhead);
  const Int room = kPageBytes / (kPageBytes / odd);
  return (bytes / kPageBytes * kPageBytes) + std::min(room + (room / kSlackDivisor), kPageBytes);
}

}  // namespace

Entry read_entry(const Database& database, const Statement& query) {
  std::array<Column, kEntryColumns> row;
  query.read(row);
  try {
    if (row[kEntryKind].integer < 0 || row[kEntryKind].integer >= static_cast<Int>(Table::Nodes)) {
      throw DamagedData("it is of no known kind");
    }
    const auto table = static_cast<Table>(row[kEntryKind].integer);
    const Layout& layout = layout_of(table);
    Entry entry{.id = row[kEntryId].integer,
                .time = row[kEntryTime].integer,
                .table = table,
                .key = OwnedRow(std::span(row).subspan(kEntryKey, layout.key_columns)),
                .old = OwnedRow(row[kEntryOld].bytes),
                .remains = row[kEntryRemains].integer != 0,
                .is_forgotten = row[kEntryForgotten].integer != 0,
                .size = row[kEntrySize].integer};
    if (entry.existed() && entry.old.columns().size() != layout.width() + 1) {
      throw DamagedData("its row does not fit its table");
    }
    if (!row[kEntryPlayer].is_null()) {
      entry.credit = {true,
                      row[kEntryPlayer].object(),
                      row[kEntryProgrammer].object(),
                      {row[kEntryDefiner].object(), std::string(row[kEntryVerb].bytes)},
                      {row[kEntryRootDefiner].object(), std::string(row[kEntryRootVerb].bytes)}};
    }
    return entry;
  } catch (const DamagedData& error) {
    refuse_damaged(database,
                   "in history (" + std::to_string(row[kEntryId].integer) + "), " + error.what());
  }
}

OwnedRow row_of(const Statement& query) {
  std::vector<Column> columns(query.column_count());
  query.read(columns);
  return OwnedRow(columns);
}

Column nodes_in(Table table, const OwnedRow& old) {
  const Layout& layout = layout_of(table);
  return layout.uses_nodes() && !old.empty() ? old[layout.width() - 1] : Column();
}

// The key is in the index too.
Int size_of_entry(const Entry& entry) {
  return room_for_row((2 * entry.key.bytes().size()) + entry.old.bytes().size() +
                      nodes_in(entry.table, entry.old).bytes.size() +
                      entry.credit.verb.name.size() + entry.credit.root.name.size());
}

Int size_of_node(std::string_view uses, Int bytes) {
  return room_for_row(uses.size() + static_cast<std::size_t>(bytes));
}

}  // namespace mood
