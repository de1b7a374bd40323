#include "db/store/schema_1.h"

#include <filesystem>
#include <optional>
#include <unordered_map>

#include "db/loading/world_builder.h"
#include "db/store/reading/cell_reader.h"
#include "db/store/rows/group_builder.h"
#include "db/store/rows/tables.h"
#include "db/store/sql/id_list.h"

namespace mood {

namespace {

constexpr std::size_t kConvertedBytesPerGroup = std::size_t{2} * 1024 * 1024;

// Reads values as schema 1 stored them. A row's `pieces` column lists the rows of `pieces` that,
// joined, stand for its `value`. Its `shared` column lists the rows of `shared_values` to which
// ValueTag::Listed refers.
class OldCells {
 public:
  OldCells(Database& database, ValueDecoder& decoder)
      : decoder_(decoder), find_piece_(database, "SELECT bytes FROM pieces WHERE id = ?") {
    // A shared value refers only to lower ids, and the table lies in order of id.
    scan(database, {"shared_values", "id, type, value, NULL, shared"},
         [this](Row row) { shared_values_[row[0].integer] = value(row.subspan(1)); });
  }

  // The value in four columns: `type`, `value`, `pieces` and `shared`.
  Value value(Row columns) {
    const Int type = columns[0].integer;
    if (columns[2].is_null() || !columns[1].is_null()) {
      return inline_value(type, columns[1], decoder_, {shared(columns[3])});
    }
    Value& large = large_values_[std::string(columns[2].bytes).append(columns[3].bytes)];
    if (!large.is_counted() || type_code(large.type()) != type) {
      const std::string bytes = joined(columns[2]);
      large = inline_value(type, type == type_code(Type::Str) ? Column(bytes) : Blob{bytes},
                           decoder_, {shared(columns[3])});
    }
    return large;
  }

  std::vector<Value> shared(const Column& id_list) const {
    std::vector<Value> values;
    for (const Int id : parse_id_list(id_list.bytes)) {
      const auto found = shared_values_.find(id);
      if (found == shared_values_.end()) {
        throw DamagedData("shared value " + std::to_string(id) + " is missing");
      }
      values.push_back(found->second);
    }
    return values;
  }

 private:
  std::string joined(const Column& id_list) {
    std::string bytes;
    for (const Int id : parse_id_list(id_list.bytes)) {
      if (!find_piece_.with(id).step()) {
        throw DamagedData("piece " + std::to_string(id) + " is missing");
      }
      bytes += find_piece_.bytes(0);
    }
    find_piece_.reset();
    return bytes;
  }

  ValueDecoder& decoder_;
  Statement find_piece_;
  std::unordered_map<Int, Value> shared_values_;
  std::unordered_map<std::string, Value> large_values_;  // By the `pieces` and `shared` columns.
};

// It goes a row at a time. Equal values come from the decoder as one block, so what schema 1 stored
// once for each holder is stored only once.
class Converter {
 public:
  Converter(Database& database, StringMode mode)
      : database_(database),
        world_(mode),
        entities_(world_),
        decoder_(world_.text(), &entities_),
        old_cells_(database, decoder_),
        context_{std::filesystem::absolute(database.name()).parent_path()},
        tables_(database) {}

  void convert() {
    for (const Table table : {Table::Meta, Table::Properties, Table::Waifs, Table::Connections}) {
      each(table, layout_of(table).columns, [&](Row row) { add(table, row); });
    }
    convert_objects();
    convert_verbs();
    convert_cells(Table::Slots, "object, name, owner, perms");
    convert_cells(Table::WaifSlots, "waif, name");
    convert_cells(Table::Records, "id, kind");
    convert_tasks();
  }

 private:
  // Each old table is dropped as soon as it is done, so that the next can reuse its pages.
  void each(Table table, const std::string& columns, const RowVisitor& visit) {
    const Layout layout{"old_" + layout_of(table).name, columns, layout_of(table).key_columns};
    rows_.emplace(world_, context_);
    scan(database_, layout, [&](Row row) {
      visit(row);
      if (rows_->group().bytes() > kConvertedBytesPerGroup) {
        write_group();
      }
    });
    write_group();
    database_.execute("DROP TABLE " + layout.name);
  }

  void write_group() {
    for (const Int id : tables_.write(rows_->finish())) {
      context_.nodes.remove(id);
    }
    rows_.emplace(world_, context_);
  }

  void add(Table table, Row row) { rows_->group().add(Action::Add, table, row); }

  // The new row, with its `nodes` still to be filled in.
  std::vector<Column>& copy_of(Row old) {
    row_.assign(old.begin(), old.end());
    return row_;
  }

  void add_with_nodes(Table table) {
    row_.push_back(rows_->cells().nodes());
    add(table, row_);
  }

  void convert_objects() {
    each(Table::Objects,
         "id, name, flags, owner, inheriting_owner, location, parents, child_rank, content_rank, "
         "player_rank, moved_at, moved_from",
         [&](Row old) {
           const Value name = decoder_.string(old[1].bytes);
           copy_of(old)[1] = rows_->cells().name(name);
           add_with_nodes(Table::Objects);
         });
  }

  void convert_verbs() {
    each(Table::Verbs,
         "object, position, names, owner, perms, direct, preposition, indirect, source",
         [&](Row old) {
           const Value names = decoder_.string(old[2].bytes);
           const Value source = old.back().is_null() ? Value::none() : Value(old.back().bytes);
           copy_of(old)[2] = rows_->cells().name(names);
           row_.back() = rows_->cells().source(source);
           add_with_nodes(Table::Verbs);
         });
  }

  void convert_cells(Table table, const std::string& first_columns) {
    each(table, first_columns + ", type, value, pieces, shared", [&](Row old) {
      const Value value = old_cells_.value(old.last(4));
      copy_of(old.first(old.size() - 2)).back() = rows_->cells().value(value);
      add_with_nodes(table);
    });
  }

  void convert_tasks() {
    StoredTask task;
    each(Table::Tasks, "id, state, due, sequence, shared, body", [&](Row old) {
      task.id = old[0].integer;
      task.state = enumerator_named<StoredTask::State>(old[1].bytes, kTaskStateNames);
      task.due = old[2].is_null() ? std::nullopt : std::optional(old[2].real);
      decode_task_body(old[5].bytes, {old_cells_.shared(old[4])}, decoder_, task);
      rows_->add_task(task, old[3].integer);
    });
  }

  Database& database_;
  // The world stays empty. It is here for the entities that values refer to, which need only ids.
  World world_;
  WorldBuilder entities_;
  ValueDecoder decoder_;
  OldCells old_cells_;
  GroupContext context_;
  Tables tables_;
  std::optional<GroupBuilder> rows_;
  std::vector<Column> row_;
};

}  // namespace

void convert_from_schema_1(Database& database) {
  const bool is_utf8 =
      database.query_integer("SELECT value = 'utf8' FROM old_meta WHERE name = 'string_mode'") != 0;
  Converter(database, is_utf8 ? StringMode::Utf8 : StringMode::Bytes).convert();
  database.execute("DROP TABLE shared_values; DROP TABLE pieces");
}

}  // namespace mood
