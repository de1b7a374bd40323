#include "db/store/history/rewind.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "db/store/codec/encoding.h"
#include "db/store/history/entry.h"
#include "db/store/history/ledger.h"
#include "db/store/reading/row_walker.h"
#include "db/store/rows/columns.h"

namespace mood {

namespace {

// Gives forgotten rows the content that the copy has, where that keeps the world whole.
class ForgottenRows {
 public:
  // A verb's position may have changed, so its present row is known by its names.
  ForgottenRows(Database& copy, Int first) : copy_(copy), first_(first) {
    Statement verbs(copy, "SELECT " + layout_of(Table::Verbs).columns +
                              " FROM verbs WHERE object IN (SELECT key FROM history "
                              "WHERE id >= ? AND kind = ? AND forgotten) ORDER BY position");
    for (verbs.with(first, static_cast<Int>(Table::Verbs)); verbs.step();) {
      const OwnedRow row = row_of(verbs);
      verbs_.try_emplace({row[0].integer, std::string(row[2].bytes)}, row);
    }
  }

  // A head must be the old one, for the world to hang together, but it can take the present name.
  OwnedRow in_place_of(const Entry& entry) {
    const OwnedRow present = present_row(entry);
    if (present.empty() || (entry.table != Table::Objects && entry.table != Table::Verbs &&
                            !fits_the_past(entry.table, present))) {
      return entry.old;
    }
    std::vector<Column> columns(present.columns().begin(), present.columns().end());
    if (entry.table == Table::Objects) {
      std::copy(&entry.old[2], &entry.old[columns.size() - 1], &columns[2]);
    } else {
      columns[1] = entry.old[1];
    }
    ByteWriter scratch;
    columns.emplace_back(checksum_of(columns, scratch));
    return OwnedRow(columns);
  }

 private:
  OwnedRow present_row(const Entry& entry) {
    if (entry.table == Table::Verbs) {
      const auto found = verbs_.find({entry.key[0].integer, std::string(entry.old[2].bytes)});
      return found != verbs_.end() ? found->second : OwnedRow();
    }
    const Layout& layout = layout_of(entry.table);
    Statement find(copy_, "SELECT " + layout.columns + layout.from_where(layout.key_columns));
    return find.with_all(entry.key.columns()).step() ? row_of(find) : OwnedRow();
  }

  // A slot that is clear now may have been the one that defined its property. Nor can a value be
  // used that holds a waif which has been made since.
  bool fits_the_past(Table table, const OwnedRow& row) {
    if (table == Table::Slots && row[kSlotType].integer == type_code(Type::Clear)) {
      return false;
    }
    const auto [verdict, is_new] = verdicts_.try_emplace(std::string(row.bytes()), true);
    if (is_new) {
      Statement made(copy_, std::string("SELECT 1 FROM history WHERE") + kIndexedKinds +
                                "AND key = ? AND kind = ? AND id >= ? AND old ISNULL");
      const auto check = [&, &fits = verdict->second](Type type, Int id) {
        fits = fits && (type != Type::Waif ||
                        !made.with(id, static_cast<Int>(Table::Waifs), first_).step());
      };
      RowWalker(copy_, {.entity = check}).walk(table, row.columns());
    }
    return verdict->second;
  }

  Database& copy_;
  Int first_;
  std::map<std::pair<Int, std::string>, OwnedRow> verbs_;  // By object and names.
  std::map<std::string, bool> verdicts_;                   // Of fits_the_past(), by row.
};

// Puts one table's old rows back.
class TableUndoer {
 public:
  TableUndoer(Database& database, const Layout& layout)
      : put_(database, "REPLACE" + layout.into_values()),
        erase_(database, "DELETE" + layout.from_where(layout.key_columns)),
        erase_all_(database, "DELETE" + layout.from_where(1)) {}

  void undo(const Entry& entry) {
    if (!entry.existed()) {
      erase_.with_all(entry.key.columns()).step();
      return;
    }
    put_.with_all(entry.old.columns()).step();
  }

  void erase_all(const Column& key) { erase_all_.run(key); }

 private:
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
  ForgottenRows forgotten(copy, first);
  Statement entries(copy, std::string(kSelectEntries) + "WHERE id >= ? ORDER BY id DESC");
  for (entries.with(first); entries.step();) {
    Entry entry = read_entry(copy, entries);
    if (entry.is_forgotten && entry.existed()) {
      entry.old = forgotten.in_place_of(entry);
    }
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
