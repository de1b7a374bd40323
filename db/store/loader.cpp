#include "db/store/loader.h"

#include <algorithm>
#include <string>
#include <unordered_map>
#include <utility>

#include "db/loading/world_builder.h"
#include "db/store/cell_reader.h"
#include "db/store/id_list.h"
#include "db/store/schema.h"
#include "db/store/task_codec.h"
#include "db/value/list.h"

namespace mood {
namespace {

constexpr std::uint64_t kRowsPerReport = 16'384;
constexpr std::array kLoadedTables = {"objects",    "properties",    "verbs",   "slots", "waifs",
                                      "waif_slots", "shared_values", "records", "tasks"};

[[noreturn]] void refuse_damaged(const Database& database, const std::string& cause) {
  throw StoreError(database.name() + " is damaged: " + cause);
}

// A query over a whole table. Its first `key_columns` columns identify a row in an error message.
struct Scan {
  std::string table;
  std::string columns;
  int key_columns = 1;
  std::string order;
};

// Calls `visit` with each row. If that finds damage, throws a StoreError that names the row.
template <typename Visit>
void scan(Database& database, const Scan& what, const Visit& visit) {
  Statement row(database, "SELECT " + what.columns + " FROM " + what.table +
                              (what.order.empty() ? "" : " ORDER BY " + what.order));
  const auto refuse_row = [&](const char* cause) {
    std::string key(row.bytes(0));
    if (what.key_columns > 1) {
      key.append(", ").append(row.bytes(1));
    }
    refuse_damaged(database, "in " + what.table + " (" + key + "), " + cause);
  };
  try {
    while (row.step()) {
      visit(row);
    }
  } catch (const DamagedData& error) {
    refuse_row(error.what());
  } catch (const InconsistentWorld& error) {
    refuse_row(error.what());
  }
}

template <typename Narrow>
Narrow narrow(Int value) {
  if (!std::in_range<Narrow>(value)) {
    throw DamagedData("a number is out of range");
  }
  return static_cast<Narrow>(value);
}

Value of_type(Value value, Type type) {
  if (!value.is(type)) {
    throw DamagedData("a value is of the wrong type");
  }
  return value;
}

Value parents_at(const Statement& row, int column) {
  if (row.storage(column) == Storage::Integer) {
    return row.object(column);
  }
  Value parents = Value::list_of();
  for (const Int id : parse_id_list(row.bytes(column))) {
    list_append(parents, ObjId{id});
  }
  return parents;
}

LastMove last_move_at(const Statement& row, int column) {
  if (row.storage(column) == Storage::Null) {
    return {};
  }
  if (row.storage(column + 1) == Storage::Null) {
    return {.kind = LastMove::Kind::Forgotten};
  }
  return {LastMove::Kind::Known, row.integer(column), row.object(column + 1)};
}

class Loader {
 public:
  Loader(Database& database, World& world, const Progress& progress)
      : database_(database),
        world_(world),
        progress_(progress),
        builder_(world),
        decoder_(world.text(), &builder_),
        cells_(database, decoder_) {}

  ValueDecoder& decoder() { return decoder_; }

  void load(const Meta& meta, TaskSink& tasks) {
    if (progress_) {
      for (const char* table : kLoadedTables) {
        total_rows_ += database_.query_integer(std::string("SELECT count(*) FROM ") + table);
      }
    }
    builder_.set_max_object(meta.max_object);
    load_shared_values();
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
  void each(const Scan& what, const Visit& visit) {
    scan(database_, what, [&](const Statement& row) {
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

  Object& object_at(Int key) {
    if (Object* numbered = world_.find(ObjId{key})) {
      return *numbered;
    }
    const auto found = anonymous_.find(key);
    if (found == anonymous_.end()) {
      throw DamagedData("the object does not exist");
    }
    return *found->second;
  }

  // They are read in order of id, because a shared value refers only to lower ids.
  void load_shared_values() {
    each({"shared_values", "id, type, value, NULL, shared", 1, "id"},
         [&](const Statement& row) { cells_.add_shared(row.integer(0), cells_.read(row, 1)); });
  }

  void load_objects() {
    const Scan what{"objects",
                    "id, name, flags, owner, inheriting_owner, location, parents, child_rank, "
                    "content_rank, player_rank, moved_at, moved_from"};
    each(what, [&](const Statement& row) {
      ObjectHead head{.name = decoder_.string(row.bytes(1)),
                      .flags = narrow<std::uint16_t>(row.integer(2)),
                      .owner = row.object(3),
                      .inheriting_owner = row.object(4),
                      .location = row.object(5),
                      .parents = parents_at(row, 6),
                      .child_rank = row.integer(7),
                      .content_rank = row.integer(8),
                      .player_rank = row.integer(9),
                      .last_move = last_move_at(row, 10)};
      const Int key = row.integer(0);
      if (key >= 0) {
        builder_.add_object(ObjId{key}, std::move(head));
      } else {
        const std::uint64_t id = 0 - static_cast<std::uint64_t>(key);
        anonymous_[key] = &builder_.add_anonymous(id, std::move(head));
      }
    });
  }

  void load_definitions() {
    each({"properties", "object, name", 2, "object, position"}, [&](const Statement& row) {
      builder_.define_property(object_at(row.integer(0)), decoder_.string(row.bytes(1)));
    });
  }

  void load_verbs() {
    const Scan what{"verbs",
                    "object, position, names, owner, perms, direct, indirect, preposition, source",
                    2, "object, position"};
    each(what, [&](const Statement& row) {
      Object& object = object_at(row.integer(0));
      const std::size_t count = object.definitions ? object.definitions->verbs.size() : 0;
      if (row.integer(1) != static_cast<Int>(count) + 1) {
        throw DamagedData("the verb before it is missing");
      }
      Verb verb{.names = decoder_.string(row.bytes(2)),
                .owner = row.object(3),
                .perms = narrow<std::uint8_t>(row.integer(4)),
                .direct = enumerator_named<ArgumentSpec>(row.bytes(5), kArgumentSpecNames),
                .indirect = enumerator_named<ArgumentSpec>(row.bytes(6), kArgumentSpecNames),
                .preposition = narrow<int>(row.integer(7))};
      if (row.storage(8) != Storage::Null) {
        verb.source = decoder_.string(row.bytes(8));
      }
      builder_.add_verb(object, std::move(verb));
    });
  }

  void load_slots() {
    each({"slots", "object, name, owner, perms, type, value, pieces, shared", 2},
         [&](const Statement& row) {
           builder_.add_slot(object_at(row.integer(0)), world_.symbols().intern(row.bytes(1)),
                             cells_.read(row, 4), row.object(2),
                             narrow<std::uint8_t>(row.integer(3)));
         });
  }

  void load_waifs() {
    each({"waifs", "id, class, owner, finalized"}, [&](const Statement& row) {
      builder_.add_waif(narrow<std::uint64_t>(row.integer(0)), row.object(1), row.object(2),
                        row.integer(3) != 0);
    });
    each({"waif_slots", "waif, name, type, value, pieces, shared", 2}, [&](const Statement& row) {
      builder_.set_waif_property(narrow<std::uint64_t>(row.integer(0)), row.bytes(1),
                                 cells_.read(row, 2));
    });
  }

  void load_records(TaskSink& sink) {
    each({"records", "id, kind, type, value, pieces, shared", 2}, [&](const Statement& row) {
      sink.put_record({std::string(row.bytes(1)), row.integer(0), cells_.read(row, 2)});
    });
  }

  void load_tasks(TaskSink& sink) {
    StoredTask task;
    each({"tasks", "id, state, due, sequence, shared, body"}, [&](const Statement& row) {
      task.id = row.integer(0);
      task.state = enumerator_named<StoredTask::State>(row.bytes(1), kTaskStateNames);
      task.due = row.storage(2) == Storage::Null ? std::nullopt : std::optional(row.real(2));
      task.sequence = row.integer(3);
      decode_task_body(row.bytes(5), cells_.shared(row.bytes(4)), decoder_, task);
      sink.put_task(task);
    });
  }

  Database& database_;
  World& world_;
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

Meta read_meta(Database& database) {
  Meta meta;
  bool has_string_mode = false;
  ValueDecoder decoder(Text(), nullptr);
  CellReader cells(database, decoder);
  scan(database, {"meta", "name, type, value, NULL, NULL"}, [&](const Statement& row) {
    const std::string_view name = row.bytes(0);
    const Value value = cells.read(row, 1);
    if (name == kStringModeName) {
      meta.string_mode =
          enumerator_named<StringMode>(of_type(value, Type::Str).view(), kStringModeNames);
      has_string_mode = true;
    } else if (name == kMaxObjectName) {
      meta.max_object = of_type(value, Type::Obj).as_obj();
    } else if (name.starts_with(kNotePrefix)) {
      meta.notes.emplace(name.substr(kNotePrefix.size()), value);
    }
  });
  if (!has_string_mode) {
    refuse_damaged(database, "it has no string mode");
  }
  scan(database, {"connections", "id, player, listener", 1, "id DESC"}, [&](const Statement& row) {
    meta.connection_ids.push_back(row.integer(0));
    meta.connections.push_back({row.object(1), row.object(2)});
  });
  return meta;
}

void load_world(Database& database, const Meta& meta, World& world, TaskSink& tasks,
                const Progress& progress, std::set<std::uint64_t>* waifs_mentioned) {
  try {
    Loader loader(database, world, progress);
    if (waifs_mentioned != nullptr) {
      loader.decoder().note_waifs(*waifs_mentioned);
    }
    loader.load(meta, tasks);
  } catch (const InconsistentWorld& error) {
    refuse_damaged(database, error.what());
  }
}

WorldImage load_image(Database& database, const Progress& progress,
                      std::set<std::uint64_t>* waifs_mentioned) {
  Meta meta = read_meta(database);
  WorldImage image;
  image.world = std::make_unique<World>(meta.string_mode);
  ImageSink sink(image);
  load_world(database, meta, *image.world, sink, progress, waifs_mentioned);
  std::ranges::sort(image.tasks, {},
                    [](const StoredTask& task) { return std::pair(task.sequence, task.id); });
  image.connections = std::move(meta.connections);
  image.notes = std::move(meta.notes);
  return image;
}

}  // namespace mood
