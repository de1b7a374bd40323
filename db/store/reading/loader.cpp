#include "db/store/reading/loader.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "db/loading/world_builder.h"
#include "db/store/reading/cell_reader.h"
#include "db/store/reading/row_decoding.h"
#include "db/store/sql/id_list.h"

namespace mood {

namespace {

constexpr std::uint64_t kRowsPerReport = 16'384;
constexpr std::array kLoadedTables = {Table::Objects, Table::Properties, Table::Verbs,
                                      Table::Slots,   Table::Waifs,      Table::WaifSlots,
                                      Table::Records, Table::Tasks};

Value of_type(Value value, Type type) {
  if (!value.is(type)) {
    throw DamagedData("a value is of the wrong type");
  }
  return value;
}

// Each of its functions takes a row's columns in the order of the table's Layout.
class Loader {
 public:
  Loader(Database& database, World& world, NodeIndex& nodes, LoadFindings& findings,
         const Progress& progress)
      : database_(database),
        world_(world),
        edited_(findings.edited),
        progress_(progress),
        builder_(world),
        decoder_(world.text(), &builder_),
        cells_(database, decoder_, nodes, edited_) {
    if (findings.waifs_mentioned) {
      decoder_.note_waifs(*findings.waifs_mentioned);
    }
  }

  void load(const Meta& meta, TaskSink& tasks) {
    if (progress_) {
      for (const Table table : kLoadedTables) {
        total_rows_ += database_.query_integer("SELECT count(*) FROM " + layout_of(table).name);
      }
    }
    builder_.set_max_object(meta.max_object);
    load_objects();
    load_definitions();
    load_verbs();
    load_slots();
    load_waifs();
    builder_.finish();
    load_records(tasks);
    load_tasks(tasks);
    report();
  }

 private:
  template <typename Visit>
  void each(Table table, const Visit& visit) {
    edited_.scan(database_, table, [&](Row row) {
      visit(row);
      if (++done_rows_ % kRowsPerReport == 0) {
        report();
      }
    });
  }

  void report() const {
    if (progress_) {
      progress_("loading", done_rows_, total_rows_);
    }
  }

  Object& object_at(const Column& key) {
    if (Object* numbered = world_.find(key.object())) {
      return *numbered;
    }
    const auto found = anonymous_.find(key.integer);
    if (found == anonymous_.end()) {
      throw DamagedData("the object does not exist");
    }
    return *found->second;
  }

  void load_objects() {
    each(Table::Objects, [&](Row row) {
      ObjectHead head = head_in_row(row, cells_);
      const Int key = row[0].integer;
      if (key >= 0) {
        builder_.add_object(ObjId{key}, std::move(head));
      } else {
        const std::uint64_t id = 0 - static_cast<std::uint64_t>(key);
        anonymous_[key] = &builder_.add_anonymous(id, std::move(head));
      }
    });
  }

  void load_definitions() {
    each(Table::Properties, [&](Row row) {
      Object& object = object_at(row[0]);
      if (row[1].integer != std::ssize(definitions_of(object)) + 1) {
        edited_.note_misplaced();
      }
      builder_.define_property(object, decoder_.string(row[2].bytes));
    });
  }

  void load_verbs() {
    each(Table::Verbs, [&](Row row) {
      Object& object = object_at(row[0]);
      if (row[1].integer != std::ssize(verbs_of(object)) + 1) {
        throw DamagedData("the verb before it is missing");
      }
      builder_.add_verb(object, verb_in_row(row, cells_));
    });
  }

  void load_slots() {
    each(Table::Slots, [&](Row row) {
      builder_.add_slot(object_at(row[0]), world_.symbols().intern(row[1].bytes),
                        value_in_columns(row.subspan(4), cells_), row[2].object(),
                        narrow<std::uint8_t>(row[3].integer));
    });
  }

  void load_waifs() {
    each(Table::Waifs, [&](Row row) {
      builder_.add_waif(narrow<std::uint64_t>(row[0].integer), row[1].object(), row[2].object(),
                        row[3].integer != 0);
    });
    each(Table::WaifSlots, [&](Row row) {
      builder_.set_waif_property(narrow<std::uint64_t>(row[0].integer), row[1].bytes,
                                 value_in_columns(row.subspan(2), cells_));
    });
  }

  void load_records(TaskSink& sink) {
    each(Table::Records, [&](Row row) {
      sink.put_record(
          {std::string(row[1].bytes), row[0].integer, value_in_columns(row.subspan(2), cells_)});
    });
  }

  // The id of each task that has ended but still has a row, with the serial of the row that says
  // so.
  std::vector<std::pair<Int, Int>> ended_tasks() {
    std::vector<std::pair<Int, Int>> ended;
    edited_.scan(database_, Table::EndedTasks, [&](Row row) {
      for (const Int id : parse_id_list(row[1].bytes)) {
        ended.emplace_back(id, row[0].integer);
      }
    });
    std::ranges::sort(ended);
    return ended;
  }

  void load_tasks(TaskSink& sink) {
    const std::vector<std::pair<Int, Int>> ended = ended_tasks();
    StoredTask task;
    each(Table::Tasks, [&](Row row) {
      task.id = row[0].integer;
      const auto ending = std::ranges::upper_bound(ended, std::pair(task.id, row[1].integer));
      if (ending != ended.end() && ending->first == task.id) {
        return;
      }
      task.state = enumerator_named<StoredTask::State>(row[2].bytes, kTaskStateNames);
      task.due = row[3].is_null() ? std::nullopt : std::optional(row[3].real);
      task.sequence = row[4].integer;
      cells_.begin_row(row[9]);
      cells_.task_body(row[8], task);
      sink.put_task(task);
    });
  }

  Database& database_;
  World& world_;
  EditedRows& edited_;
  const Progress& progress_;
  WorldBuilder builder_;
  ValueDecoder decoder_;
  CellReader cells_;
  std::unordered_map<Int, Object*> anonymous_;
  std::uint64_t done_rows_ = 0;
  std::uint64_t total_rows_ = 0;
};

class ImageSink : public TaskSink {
 public:
  explicit ImageSink(WorldImage& image) : image_(image) {}

  void put_record(const StoredRecord& record) override { image_.records.push_back(record); }
  void put_task(const StoredTask& task) override { image_.tasks.push_back(task); }

 private:
  WorldImage& image_;
};

}  // namespace

Meta read_meta(Database& database, EditedRows* edited) {
  const auto each = [&](Table table, const RowVisitor& visit) {
    if (edited != nullptr) {
      edited->scan(database, table, visit);
    } else {
      scan(database, layout_of(table), visit);
    }
  };
  Meta meta;
  bool has_string_mode = false;
  ValueDecoder decoder(Text(), nullptr);
  each(Table::Meta, [&](Row row) {
    const std::string_view name = row[0].bytes;
    const Value value = inline_value(row[1].integer, row[2], decoder);
    if (name == kStringModeName) {
      meta.string_mode =
          enumerator_named<StringMode>(of_type(value, Type::Str).view(), kStringModeNames);
      has_string_mode = true;
    } else if (name == kDialectName) {
      meta.dialect = find_dialect(of_type(value, Type::Str).view());
    } else if (name == kMaxObjectName) {
      meta.max_object = of_type(value, Type::Obj).as_obj();
    } else if (name.starts_with(kNotePrefix)) {
      meta.notes.emplace(name.substr(kNotePrefix.size()), value);
    }
  });
  if (!has_string_mode) {
    refuse_damaged(database, "it has no string mode");
  }
  if (meta.dialect == nullptr) {
    refuse_damaged(database, "its dialect is not " + dialect_names());
  }
  each(Table::Connections, [&](Row row) {
    meta.connection_ids.push_back(row[0].integer);
    meta.connections.push_back({row[1].object(), row[2].object()});
  });
  std::ranges::reverse(meta.connection_ids);
  std::ranges::reverse(meta.connections);
  return meta;
}

void load_world(Database& database, const Meta& meta, World& world, TaskSink& tasks,
                NodeIndex& nodes, LoadFindings& findings, const Progress& progress) {
  try {
    Loader(database, world, nodes, findings, progress).load(meta, tasks);
  } catch (const InconsistentWorld& error) {
    refuse_damaged(database, error.what());
  }
}

WorldImage load_image(Database& database, LoadFindings& findings, const Progress& progress) {
  Meta meta = read_meta(database, &findings.edited);
  WorldImage image;
  image.world = std::make_unique<World>(meta.string_mode, *meta.dialect);
  ImageSink sink(image);
  NodeIndex nodes;
  load_world(database, meta, *image.world, sink, nodes, findings, progress);
  std::ranges::sort(image.tasks, {},
                    [](const StoredTask& task) { return std::pair(task.sequence, task.id); });
  image.connections = std::move(meta.connections);
  image.notes = std::move(meta.notes);
  return image;
}

}  // namespace mood
