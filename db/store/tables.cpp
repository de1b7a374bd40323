#include "db/store/tables.h"

#include <algorithm>
#include <map>
#include <string>
#include <utility>

#include "db/store/counted_rows.h"
#include "db/store/schema.h"

namespace mood {
namespace {

template <typename Enum, std::size_t Count>
std::string_view spelled(Enum value, const std::array<std::string_view, Count>& names) {
  return names.at(static_cast<std::size_t>(value));
}

// Writes one of the tables whose rows hold a cell and are keyed by a number and a name: `slots`,
// `waif_slots` or `records`. It keeps the use counts of their pieces and shared values right.
class CellTable {
 public:
  // The names of the table and of its two key columns.
  struct Layout {
    std::string table;
    std::string id;
    std::string name;
    bool has_permissions = false;
  };

  CellTable(Database& database, Pieces& pieces, SharedValues& shared, const Layout& layout)
      : pieces_(pieces),
        shared_(shared),
        has_permissions_(layout.has_permissions),
        find_(database, "SELECT pieces, shared" + one_row(layout)),
        erase_(database, "DELETE" + one_row(layout)),
        find_all_(database, "SELECT " + layout.name + ", pieces, shared" + all_rows(layout) +
                                " AND (pieces NOT NULL OR shared NOT NULL)"),
        erase_all_(database, "DELETE" + all_rows(layout)),
        put_(database, "REPLACE INTO " + layout.table + " VALUES (?1, ?2, " +
                           (layout.has_permissions ? "?7, ?8, " : "") + "?3, ?4, ?5, ?6)") {}

  void begin() { erased_pieces_.clear(); }

  void erase_all(Int id) {
    for (find_all_.with(id); find_all_.step();) {
      pieces_.release(find_all_.bytes(1));
      shared_.release(find_all_.bytes(2));
      erased_pieces_[{id, std::string(find_all_.bytes(0))}] = find_all_.bytes(1);
    }
    erase_all_.run(id);
  }

  void write(const CellRow& row) {
    std::string former;
    if (find_.with(row.id, row.name).step()) {
      former = find_.bytes(0);
      pieces_.release(former);
      shared_.release(find_.bytes(1));
      find_.reset();
    }
    if (!row.cell) {
      erase_.run(row.id, row.name);
      return;
    }
    std::optional<std::string_view> pieces;
    if (row.cell->form == Cell::Form::Large) {
      if (former.empty()) {
        former = erased_pieces_[{row.id, row.name}];
      }
      pieces = pieces_.acquire(static_cast<std::size_t>(row.cell->integer), former);
    }
    bind_cell_value(put_, kValueParameter, *row.cell);
    if (has_permissions_) {
      put_.bind(kOwnerParameter, row.owner);
      put_.bind(kPermsParameter, row.perms);
    }
    put_.run(row.id, row.name, type_code(row.cell->type), shared_.acquire(row.cell->shared),
             pieces);
  }

 private:
  static constexpr int kValueParameter = 6;
  static constexpr int kOwnerParameter = 7;
  static constexpr int kPermsParameter = 8;

  static std::string all_rows(const Layout& layout) {
    return " FROM " + layout.table + " WHERE " + layout.id + " = ?";
  }
  static std::string one_row(const Layout& layout) {
    return all_rows(layout) + " AND " + layout.name + " = ?";
  }

  Pieces& pieces_;
  SharedValues& shared_;
  bool has_permissions_;
  // The `pieces` column of the rows that erase_all() has deleted in this group. If the group writes
  // such a row again, its pieces can be reused.
  std::map<std::pair<Int, std::string>, std::string> erased_pieces_;
  Statement find_;
  Statement erase_;
  Statement find_all_;
  Statement erase_all_;
  Statement put_;
};

}  // namespace

class Tables::Statements {
 public:
  explicit Statements(Database& database) : database_(database) {}

  void write(const Group& group) {
    try {
      begin_.run();
      pieces_.begin(group);
      shared_.begin(group);
      for (CellTable* table : {&slots_, &waif_slots_, &records_}) {
        table->begin();
      }
      write_objects(group);
      write_others(group);
      pieces_.settle();
      shared_.settle();
      commit_.run();
    } catch (...) {
      database_.roll_back();
      throw;
    }
  }

 private:
  void write_objects(const Group& group) {
    for (const Int key : group.erased_objects) {
      erase_object_.run(key);
      erase_definitions_.run(key, Int{0});
      erase_verbs_.run(key);
      slots_.erase_all(key);
    }
    write_each(group.objects);
    write_each(group.definitions);
    write_each(group.verbs);
    for (const CellRow& row : group.slots) {
      slots_.write(row);
    }
  }

  void write_others(const Group& group) {
    for (const auto& [name, cell] : group.meta) {
      bind_cell_value(put_meta_, 3, cell);
      put_meta_.run(name, type_code(cell.type));
    }
    write_each(group.waifs);
    for (const CellRow& row : group.waif_slots) {
      waif_slots_.write(row);
    }
    for (const CellRow& row : group.records) {
      records_.write(row);
    }
    write_tasks(group.tasks);
    write_each(group.connections);
  }

  template <typename Row>
  void write_each(const std::vector<Row>& rows) {
    for (const Row& row : rows) {
      write_row(row);
    }
  }

  void write_row(const ObjectRow& row) {
    const auto put = [&](const auto& parents) {
      put_object_.run(row.key, row.name, row.flags, row.owner, row.inheriting_owner, row.location,
                      parents, row.child_rank, row.content_rank, row.player_rank, row.moved_at,
                      row.moved_from);
    };
    if (row.parent_list.empty()) {
      put(row.parent);
    } else {
      put(row.parent_list);
    }
  }

  // Most changes add a property at the end, so the rows before the first difference stay.
  void write_row(const DefinitionsRow& row) {
    std::size_t same = 0;
    find_definitions_.with(row.object);
    while (same < row.names.size() && find_definitions_.step() &&
           find_definitions_.integer(0) == static_cast<Int>(same) + 1 &&
           find_definitions_.bytes(1) == row.names[same]) {
      ++same;
    }
    find_definitions_.reset();
    erase_definitions_.run(row.object, static_cast<Int>(same));
    for (std::size_t index = same; index < row.names.size(); ++index) {
      put_definition_.run(row.object, static_cast<Int>(index) + 1, row.names[index]);
    }
  }

  void write_row(const VerbRow& row) {
    if (!row.exists) {
      erase_verb_.run(row.object, row.position);
      return;
    }
    put_verb_.run(row.object, row.position, row.names, row.owner, row.perms,
                  spelled(row.direct, kArgumentSpecNames), row.preposition,
                  spelled(row.indirect, kArgumentSpecNames), row.source);
  }

  void write_row(const WaifRow& row) {
    waif_slots_.erase_all(row.id);
    if (row.exists) {
      put_waif_.run(row.id, row.class_id, row.owner, Int{row.finalized ? 1 : 0});
    } else {
      erase_waif_.run(row.id);
    }
  }

  // Task ids are random, so a table ordered by id would scatter its writes. The table is ordered by
  // rowid instead, and new tasks fill a few pages at its end. The rows are written in order of id,
  // so that each page of the index on `id` is visited once.
  void write_tasks(const std::deque<TaskRow>& rows) {
    std::vector<std::pair<Int, std::size_t>> order;
    order.reserve(rows.size());
    for (const TaskRow& row : rows) {
      order.emplace_back(row.id, order.size());
    }
    std::ranges::sort(order);
    for (const auto& [id, index] : order) {
      if (rows[index].body.empty()) {
        erase_task(id);
      } else {
        put_task(rows[index]);
      }
    }
  }

  void erase_task(Int id) {
    if (find_task_.with(id).step()) {
      const Int row_id = find_task_.integer(0);
      shared_.release(find_task_.bytes(1));
      find_task_.reset();
      erase_task_.run(row_id);
    }
  }

  void put_task(const TaskRow& row) {
    const std::optional<Int> source =
        row.source ? std::optional(shared_.id_of(*row.source)) : std::nullopt;
    const std::optional<std::string> shared = shared_.acquire(row.shared);
    const auto put = [&] {
      put_task_.run(row.id, spelled(row.state, kTaskStateNames), row.due, row.sequence,
                    row.programmer, row.verb, source, shared, Blob{row.body});
    };
    put();
    // The insert does nothing if the task has a row already. That row must be erased first, to
    // release its shared values.
    if (database_.changed_rows() == 0) {
      erase_task(row.id);
      put();
    }
  }

  void write_row(const ConnectionRow& row) {
    if (row.exists) {
      put_connection_.run(row.id, row.player, row.listener);
    } else {
      erase_connection_.run(row.id);
    }
  }

  Database& database_;
  Pieces pieces_{database_};
  SharedValues shared_{database_};
  CellTable slots_{database_, pieces_, shared_, {"slots", "object", "name", true}};
  CellTable waif_slots_{database_, pieces_, shared_, {"waif_slots", "waif", "name"}};
  CellTable records_{database_, pieces_, shared_, {"records", "id", "kind"}};
  Statement begin_{database_, "BEGIN IMMEDIATE"};
  Statement commit_{database_, "COMMIT"};
  Statement put_meta_{database_, "REPLACE INTO meta VALUES (?, ?, ?)"};
  Statement put_object_{database_, "REPLACE INTO objects VALUES (?,?,?,?,?,?,?,?,?,?,?,?)"};
  Statement erase_object_{database_, "DELETE FROM objects WHERE id = ?"};
  Statement find_definitions_{
      database_, "SELECT position, name FROM properties WHERE object = ? ORDER BY position"};
  Statement put_definition_{database_, "INSERT INTO properties VALUES (?, ?, ?)"};
  Statement erase_definitions_{database_,
                               "DELETE FROM properties WHERE object = ? AND position > ?"};
  Statement put_verb_{database_, "REPLACE INTO verbs VALUES (?,?,?,?,?,?,?,?,?)"};
  Statement erase_verb_{database_, "DELETE FROM verbs WHERE object = ? AND position = ?"};
  Statement erase_verbs_{database_, "DELETE FROM verbs WHERE object = ?"};
  Statement put_waif_{database_, "REPLACE INTO waifs VALUES (?, ?, ?, ?)"};
  Statement erase_waif_{database_, "DELETE FROM waifs WHERE id = ?"};
  Statement find_task_{database_, "SELECT rowid, shared FROM tasks WHERE id = ?"};
  Statement put_task_{database_,
                      "INSERT INTO tasks VALUES (?,?,?,?,?,?,?,?,?) ON CONFLICT (id) DO NOTHING"};
  Statement erase_task_{database_, "DELETE FROM tasks WHERE rowid = ?"};
  Statement put_connection_{database_, "REPLACE INTO connections VALUES (?, ?, ?)"};
  Statement erase_connection_{database_, "DELETE FROM connections WHERE id = ?"};
};

Tables::Tables(Database& database) : statements_(std::make_unique<Statements>(database)) {}

Tables::~Tables() = default;

void Tables::write(const Group& group) {
  statements_->write(group);
}

}  // namespace mood
