#include "db/store/rows/tables.h"

#include <optional>
#include <unordered_set>

#include "db/store/rows/row_codec.h"

namespace mood {

namespace {

// A group may delete this many rows of each kind of garbage, and one more for each of its own
// steps. So sweeping adds little to a group's time, yet keeps up with whatever makes the garbage.
constexpr std::size_t kLeastSweep = 1000;

}  // namespace

// Writes one table, and reports the nodes that its rows begin and cease to use.
class Tables::OneTable {
 public:
  OneTable(Database& database, Table table, NodeUses& uses, RowKeeper* keeper)
      : database_(database),
        table_(table),
        layout_(layout_of(table)),
        uses_(uses),
        keeper_(table == Table::Nodes ? nullptr : keeper),
        add_(database, "INSERT" + layout_.into_values() + " ON CONFLICT DO NOTHING"),
        put_(database, "REPLACE" + layout_.into_values()),
        erase_(database, "DELETE" + layout_.from_where(layout_.key_columns)) {
    if (layout_.uses_nodes()) {
      find_nodes_.emplace(database, "SELECT nodes" + layout_.from_where(layout_.key_columns));
    }
    if (layout_.key_columns > 1) {
      find_keys_.emplace(database,
                         "SELECT " + std::string(layout_.column(1)) + layout_.from_where(1));
    }
  }

  void take(Action action, std::span<const Column> columns) {
    if (action == Action::EraseAll) {
      return erase_all(columns.front(), columns.subspan(1));
    }
    const std::span<const Column> key = columns.first(layout_.key_columns);
    const bool erases = action == Action::Erase;
    if (keeper_ != nullptr) {
      keeper_->before_change(table_, key, erases ? std::span<const Column>() : columns);
    }
    if (erases) {
      return erase(key);
    }
    if (find_nodes_) {
      uses_.acquire(columns[columns.size() - 2].bytes);  // Only the checksum comes after it.
    }
    if (action == Action::Put) {
      release(key);
      put_.with_all(columns).step();
      return;
    }
    add_.with_all(columns).step();
    if (database_.changed_rows() == 0) {
      erase(key);
      add_.with_all(columns).step();
    }
  }

 private:
  void erase(std::span<const Column> key) {
    release(key);
    erase_.with_all(key).step();
  }

  void erase_all(const Column& first, std::span<const Column> spared) {
    std::unordered_set<std::string_view> names;
    for (const Column& name : spared) {
      names.insert(name.bytes);
    }
    std::vector<OwnedRow> keys;
    std::array<Column, 2> key = {first, {}};
    for (find_keys_->with(first); find_keys_->step();) {
      find_keys_->read(std::span(key).last(1));
      if (!names.contains(key[1].bytes)) {
        keys.emplace_back(key);
      }
    }
    for (const OwnedRow& doomed : keys) {
      take(Action::Erase, doomed.columns());
    }
  }

  void release(std::span<const Column> key) {
    if (find_nodes_) {
      for (find_nodes_->with_all(key); find_nodes_->step();) {
        uses_.release(find_nodes_->bytes(0));
      }
    }
  }

  Database& database_;
  Table table_;
  const Layout& layout_;
  NodeUses& uses_;
  RowKeeper* keeper_;
  Statement add_;
  Statement put_;
  Statement erase_;
  std::optional<Statement> find_nodes_;  // If the table's rows can use nodes.
  std::optional<Statement> find_keys_;   // If their key has a second column.
};

Tables::Tables(Database& database, RowKeeper* keeper)
    : database_(database),
      keeper_(keeper),
      uses_(database),
      ended_tasks_(database),
      begin_(database, "BEGIN IMMEDIATE"),
      commit_(database, "COMMIT") {
  for (std::size_t index = 0; index < kTableCount; ++index) {
    tables_.at(index) =
        std::make_unique<OneTable>(database, static_cast<Table>(index), uses_, keeper);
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
    if (keeper_ != nullptr) {
      keeper_->group_failed();
    }
    throw;
  }
}

std::vector<Int> Tables::write(const Group& group) {
  const std::size_t budget = kLeastSweep + group.step_count();
  uses_.begin();
  NodeUses::Reprieve reprieve;
  if (keeper_ != nullptr) {
    keeper_->begin_group();
    reprieve = std::bind_front(&RowKeeper::keeps_node, keeper_);
  }
  const auto take = [this](const GroupStep& step) { this->take(step); };
  if (has_garbage_) {
    ended_tasks_.sweep(budget, take);
  }
  group.for_each(take);
  if (has_garbage_) {
    uses_.recall_garbage(budget);
  }
  std::vector<Int> deleted;
  if (!uses_.settle(budget, deleted, reprieve) || has_garbage_) {
    look_for_garbage();
  }
  if (keeper_ != nullptr) {
    keeper_->end_group(group.step_count());
  }
  return deleted;
}

void Tables::take(const GroupStep& step) {
  if (step.action == Action::Credit) {
    if (keeper_ != nullptr) {
      keeper_->credit(step.columns);
    }
    return;
  }
  tables_.at(static_cast<std::size_t>(step.table))->take(step.action, step.columns);
  if (step.table == Table::Nodes) {
    uses_.note_new(step.columns.front().integer);
  }
  has_garbage_ = has_garbage_ || step.table == Table::EndedTasks;
}

void Tables::look_for_garbage() {
  has_garbage_ = uses_.has_garbage() || ended_tasks_.has_garbage();
}

}  // namespace mood
