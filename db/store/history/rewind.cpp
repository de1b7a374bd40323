#include "db/store/history/rewind.h"

#include <string>
#include <vector>

#include "db/store/codec/encoding.h"
#include "db/store/history/entry.h"
#include "db/store/history/ledger.h"

namespace mood {

namespace {

constexpr std::size_t kSlotTypeColumn = 4;

// Puts one table's old rows back.
class TableUndoer {
 public:
  TableUndoer(Database& database, const Layout& layout)
      : layout_(layout),
        find_(database, "SELECT " + layout.columns + layout.from_where(layout.key_columns)),
        put_(database, "REPLACE" + layout.into_values()),
        erase_(database, "DELETE" + layout.from_where(layout.key_columns)),
        erase_all_(database, "DELETE" + layout.from_where(1)) {}

  void undo(const Entry& entry) {
    if (!entry.existed()) {
      erase_.with_all(entry.key.columns()).step();
      return;
    }
    const OwnedRow row = entry.is_forgotten ? in_place_of_forgotten(entry) : entry.old;
    put_.with_all(row.columns()).step();
  }

  void erase_all(const Column& key) { erase_all_.run(key); }

 private:
  // A head must be the old one, for the world to hang together, but it can take the present name.
  // A slot that is clear now may have been the one that defined its property.
  OwnedRow in_place_of_forgotten(const Entry& entry) {
    if (!find_.with_all(entry.key.columns()).step()) {
      return entry.old;
    }
    std::vector<Column> present(layout_.width());
    find_.read(present);
    const bool is_clear =
        entry.table == Table::Slots && present[kSlotTypeColumn].integer == type_code(Type::Clear);
    std::vector<Column> columns(entry.old.columns().begin(), entry.old.columns().end() - 1);
    if (entry.table == Table::Objects) {
      columns[1] = present[1];
      columns.back() = present.back();
    } else if (!is_clear && entry.table != Table::Properties && entry.table != Table::Waifs) {
      columns = present;
    }
    ByteWriter scratch;
    columns.emplace_back(checksum_of(columns, scratch));
    OwnedRow row(columns);
    find_.reset();
    return row;
  }

  const Layout& layout_;
  Statement find_;
  Statement put_;
  Statement erase_;
  Statement erase_all_;
};

void undo_entries(Database& copy, Int first) {
  std::vector<TableUndoer> tables;
  tables.reserve(kTableCount);
  for (std::size_t table = 0; table < kTableCount; ++table) {
    tables.emplace_back(copy, layout_of(static_cast<Table>(table)));
  }
  const auto undoer = [&](Table table) -> TableUndoer& {
    return tables.at(static_cast<std::size_t>(table));
  };
  Statement entries(copy, std::string(kSelectEntries) + "WHERE id >= ? ORDER BY id DESC");
  for (entries.with(first); entries.step();) {
    const Entry entry = read_entry(copy, entries);
    undoer(entry.table).undo(entry);
    if (entry.is_birth()) {
      for (const Table table : {Table::Properties, Table::Slots, Table::Verbs}) {
        undoer(table).erase_all(entry.key[0]);
      }
    }
  }
}

}  // namespace

void rewind(Database& copy, const Moment& moment) {
  copy.transact([&] {
    undo_entries(copy, moment.first_entry);
    Statement(copy, "DELETE FROM history WHERE id >= ?").run(moment.first_entry);
    Statement(copy, "DELETE FROM moments WHERE first >= ?").run(moment.first_entry);
    recount_history(copy);
  });
}

}  // namespace mood
