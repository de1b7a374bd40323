#include "db/store/rows/tables.h"

#include <optional>

namespace mood {

namespace {

// A group may delete this many rows of each kind of garbage, and one more for each of its own
// steps. So sweeping adds little to a group's time, yet keeps up with whatever makes the garbage.
constexpr std::size_t kLeastSweep = 1000;

std::string rows_where(const Layout& layout, std::size_t columns) {
  std::string sql = " FROM " + layout.name;
  for (std::size_t index = 0; index < columns; ++index) {
    sql.append(index == 0 ? " WHERE " : " AND ").append(layout.column(index)).append(" = ?");
  }
  return sql;
}

std::string into_row(const Layout& layout) {
  std::string sql = " INTO " + layout.name + " (" + layout.columns + ", checksum) VALUES (?";
  for (std::size_t index = 0; index < layout.width(); ++index) {
    sql += ",?";
  }
  return sql + ")";
}

Statement& bound(Statement& statement, std::span<const Column> columns) {
  statement.reset();
  int parameter = 0;
  for (const Column& column : columns) {
    statement.bind(++parameter, column);
  }
  return statement;
}

}  // namespace

// Writes one table, and reports the nodes that its rows begin and cease to use.
class Tables::OneTable {
 public:
  OneTable(Database& database, const Layout& layout, NodeUses& uses)
      : database_(database),
        uses_(uses),
        key_columns_(layout.key_columns),
        add_(database, "INSERT" + into_row(layout) + " ON CONFLICT DO NOTHING"),
        put_(database, "REPLACE" + into_row(layout)),
        erase_(database, "DELETE" + rows_where(layout, key_columns_)),
        erase_all_(database, "DELETE" + rows_where(layout, 1)) {
    if (layout.uses_nodes()) {
      find_.emplace(database, "SELECT nodes" + rows_where(layout, key_columns_));
      find_all_.emplace(database, "SELECT nodes" + rows_where(layout, 1) + " AND nodes NOT NULL");
    }
  }

  void take(Action action, std::span<const Column> columns) {
    switch (action) {
      case Action::Add:
        acquire(columns);
        bound(add_, columns).step();
        if (database_.changed_rows() == 0) {
          take(Action::Erase, columns.first(key_columns_));
          bound(add_, columns).step();
        }
        return;
      case Action::Put:
        acquire(columns);
        release(find_, columns.first(key_columns_));
        bound(put_, columns).step();
        return;
      case Action::Erase:
        release(find_, columns);
        bound(erase_, columns).step();
        return;
      case Action::EraseAll:
        release(find_all_, columns);
        bound(erase_all_, columns).step();
        return;
    }
  }

 private:
  void acquire(std::span<const Column> columns) {
    if (find_) {
      uses_.acquire(columns[columns.size() - 2].bytes);  // Only the checksum comes after it.
    }
  }

  void release(std::optional<Statement>& query, std::span<const Column> key) {
    if (query) {
      for (bound(*query, key); query->step();) {
        uses_.release(query->bytes(0));
      }
    }
  }

  Database& database_;
  NodeUses& uses_;
  std::size_t key_columns_;
  Statement add_;
  Statement put_;
  Statement erase_;
  Statement erase_all_;
  std::optional<Statement> find_;  // These two exist if the table's rows can use nodes.
  std::optional<Statement> find_all_;
};

Tables::Tables(Database& database)
    : database_(database),
      uses_(database),
      ended_tasks_(database, uses_),
      begin_(database, "BEGIN IMMEDIATE"),
      commit_(database, "COMMIT") {
  for (std::size_t index = 0; index < kTableCount; ++index) {
    tables_.at(index) =
        std::make_unique<OneTable>(database, layout_of(static_cast<Table>(index)), uses_);
  }
}

Tables::~Tables() = default;

std::vector<Int> Tables::commit(const Group& group, const std::function<void()>& begun) {
  const bool had_garbage = has_garbage_;
  try {
    begin_.run();
    if (begun) {
      begun();
    }
    std::vector<Int> deleted = write(group);
    commit_.run();
    return deleted;
  } catch (...) {
    database_.roll_back();
    has_garbage_ = had_garbage;
    throw;
  }
}

std::vector<Int> Tables::write(const Group& group) {
  const std::size_t budget = kLeastSweep + group.step_count();
  uses_.begin();
  if (has_garbage_) {
    ended_tasks_.sweep(budget);
  }
  group.for_each([this](const GroupStep& step) {
    tables_.at(static_cast<std::size_t>(step.table))->take(step.action, step.columns);
    if (step.table == Table::Nodes) {
      uses_.note_new(step.columns.front().integer);
    }
    has_garbage_ = has_garbage_ || step.table == Table::EndedTasks;
  });
  if (has_garbage_) {
    uses_.recall_garbage(budget);
  }
  std::vector<Int> deleted;
  if (!uses_.settle(budget, deleted) || has_garbage_) {
    look_for_garbage();
  }
  return deleted;
}

void Tables::look_for_garbage() {
  has_garbage_ = uses_.has_garbage() || ended_tasks_.has_garbage();
}

}  // namespace mood
