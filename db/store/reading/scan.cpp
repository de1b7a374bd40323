#include "db/store/reading/scan.h"

#include "db/loading/world_builder.h"
#include "db/store/reading/row_feed.h"
#include "db/store/rows/row_codec.h"

namespace mood {

namespace {

constexpr std::size_t kMostSentences = 100;
constexpr std::size_t kLongestName = 100;

std::string shown(const Column& column) {
  return column.storage == Storage::Integer ? std::to_string(column.integer)
                                            : std::string(column.bytes.substr(0, kLongestName));
}

std::string object_named(const Column& key) {
  return key.integer >= 0 ? "#" + shown(key) : "anonymous object " + shown(key).substr(1);
}

std::string subject_of(Table table, Row row) {
  switch (table) {
    case Table::Objects:
      return object_named(row[0]);
    case Table::Properties:
      return "the definition of " + object_named(row[0]) + "." + shown(row[2]);
    case Table::Slots:
      return object_named(row[0]) + "." + shown(row[1]);
    case Table::Verbs:
      return object_named(row[0]) + ":" + shown(row[2]);
    case Table::Waifs:
      return "waif " + shown(row[0]);
    case Table::WaifSlots:
      return "the property " + shown(row[1]) + " of waif " + shown(row[0]);
    case Table::Tasks:
      return "task " + shown(row[0]);
    case Table::Records:
      return shown(row[1]) + " " + shown(row[0]);
    default:
      return "the entry " + shown(row[0]);
  }
}

// With a key of two columns, the rows come in its order. Otherwise they come as they lie.
std::string selection(const Layout& layout, const char* more_columns) {
  return "SELECT " + layout.columns + more_columns + " FROM " + layout.name +
         (layout.key_columns > 1 ? " ORDER BY 1, 2" : "");
}

// If `work` finds damage, it is put down to what is then in `row`.
void naming_damage(const Database& database, const Layout& layout, Row row,
                   const std::function<void()>& work) {
  const auto refuse_row = [&](const char* cause) {
    const std::string key = shown(row[0]) + (layout.key_columns > 1 ? ", " + shown(row[1]) : "");
    refuse_damaged(database, "in " + layout.name + " (" + key + "), " + cause);
  };
  try {
    work();
  } catch (const DamagedData& error) {
    refuse_row(error.what());
  } catch (const InconsistentWorld& error) {
    refuse_row(error.what());
  }
}

}  // namespace

void refuse_damaged(const Database& database, const std::string& cause) {
  throw StoreError(database.name() + " is damaged: " + cause);
}

void scan(Database& database, const Layout& layout, const RowVisitor& visit) {
  Statement query(database, selection(layout, ""));
  std::vector<Column> row(layout.width());
  naming_damage(database, layout, row, [&] {
    while (query.step()) {
      query.read(row);
      visit(row);
    }
  });
}

void EditedRows::scan(Database& database, Table table, const RowVisitor& visit) {
  const Layout& layout = layout_of(table);
  Statement query(database, selection(layout, ", checksum"));
  std::vector<Column> row(layout.width());
  RowFeed feed(query, row.size());
  table_ = table;
  row_ = row;
  feed_ = &feed;
  naming_damage(database, layout, row, [&] {
    while (feed.next(row)) {
      if (!feed.is_intact()) {
        note("its row in " + layout.name + " does not match its checksum");
      }
      visit(row);
    }
  });
  feed_ = nullptr;
}

void EditedRows::claim_database() const {
  feed_->wait_until_idle();
}

void EditedRows::check_node(Row row) {
  if (row.back().is_null() ||
      row.back().integer != checksum_of(row.first(row.size() - 1), scratch_)) {
    note("row " + shown(row[0]) + " of nodes does not match its checksum");
  }
}

void EditedRows::note(const std::string& cause) {
  if (++count_ <= kMostSentences) {
    sentences_.push_back(subject_of(table_, row_) + " is not as mood stored it: " + cause);
  }
}

}  // namespace mood
