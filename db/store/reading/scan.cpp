#include "db/store/reading/scan.h"

#include "db/loading/world_builder.h"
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

}  // namespace

void refuse_damaged(const Database& database, const std::string& cause) {
  throw StoreError(database.name() + " is damaged: " + cause);
}

// With a key of two columns, the rows come in its order. Otherwise they come as they lie.
void scan(Database& database, const Layout& layout, const RowVisitor& visit) {
  Statement query(database, "SELECT " + layout.columns + " FROM " + layout.name +
                                (layout.key_columns > 1 ? " ORDER BY 1, 2" : ""));
  std::vector<Column> row(layout.width());
  const auto refuse_row = [&](const char* cause) {
    const std::string key = shown(row[0]) + (layout.key_columns > 1 ? ", " + shown(row[1]) : "");
    refuse_damaged(database, "in " + layout.name + " (" + key + "), " + cause);
  };
  try {
    while (query.step()) {
      query.read(row);
      visit(row);
    }
  } catch (const DamagedData& error) {
    refuse_row(error.what());
  } catch (const InconsistentWorld& error) {
    refuse_row(error.what());
  }
}

void EditedRows::scan(Database& database, Table table, const RowVisitor& visit) {
  Layout layout = layout_of(table);
  layout.columns += ", checksum";
  table_ = table;
  mood::scan(database, layout, [&](Row row) {
    row_ = row;
    if (!is_intact(row)) {
      note("its row in " + layout.name + " does not match its checksum");
    }
    visit(row);
  });
}

bool EditedRows::check_node(Row row) {
  const bool intact = is_intact(row);
  if (!intact) {
    note("row " + shown(row[0]) + " of nodes does not match its checksum");
  }
  return intact;
}

bool EditedRows::is_intact(Row row) {
  return !row.back().is_null() &&
         row.back().integer == checksum_of(row.first(row.size() - 1), scratch_);
}

void EditedRows::note(const std::string& cause) {
  if (++count_ <= kMostSentences) {
    sentences_.push_back(subject_of(table_, row_) + " is not as mood stored it: " + cause);
  }
}

}  // namespace mood
