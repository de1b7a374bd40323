#include "db/store/store.h"

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <system_error>
#include <utility>

#include "db/journal/journal.h"
#include "db/store/file_lock.h"
#include "db/store/hand_edits.h"
#include "db/store/reading/loader.h"
#include "db/store/room_gauge.h"
#include "db/store/rows/group_builder.h"
#include "db/store/schema.h"
#include "db/store/writer.h"

namespace mood {
namespace {

namespace fs = std::filesystem;

// The page cache for a running world. Loading reads each page once, so SQLite's small default cache
// is kept until then. SQLite takes a size below zero to be in KiB.
constexpr const char* kRunningCache = "PRAGMA cache_size = -16384";

// Storing this many bytes of new values takes about as long as storing one more row.
constexpr std::size_t kBytesOfRow = 2048;
constexpr std::size_t kMostEditsLogged = 10;

// Runs before the lock file is made, so that nothing is created beside a file that is not a world.
fs::path require_world(const fs::path& path) {
  require_world_file(path);
  return path;
}

std::unique_ptr<Database> open_for_writing(const fs::path& path, Durability durability, Log& log) {
  std::unique_ptr<Database> database = open_world_database(path);
  {
    Statement mode(*database, "PRAGMA journal_mode = WAL");
    if (!mode.step() || mode.bytes(0) != "wal") {
      throw StoreError(path.string() + " is on a file system that cannot hold a write-ahead log");
    }
  }
  database->execute(durability == Durability::Full ? "PRAGMA synchronous = FULL"
                                                   : "PRAGMA synchronous = NORMAL");
  database->execute(
      "PRAGMA journal_size_limit = 16777216; PRAGMA secure_delete = FAST;"
      "PRAGMA temp_store = MEMORY");
  // Try a write and undo it, so that a read-only file is refused here and not at its first change.
  database->execute("BEGIN IMMEDIATE; PRAGMA user_version = 0; ROLLBACK");

  const Int version = schema_version(*database);
  if (version < std::ssize(schema_migrations())) {
    log.info("Migrating " + path.string() + " from schema version " + std::to_string(version));
    migrate(*database);
  }
  return database;
}

std::uint64_t size_of(const fs::path& path) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  return error ? 0 : size;
}

}  // namespace

struct Store::State {
  State(const fs::path& file, StoreOptions options, Log& server_log)
      : path(side_file(file, "")),
        lock(require_world(file)),
        database(open_for_writing(file, options.durability, server_log)),
        log(server_log),
        meta(read_meta(*database, &findings.edited)),
        context{fs::absolute(path).parent_path()},
        gauge(*database, context.folder),
        writer(*database, std::move(options), log) {}

  // Changes that have been taken cannot be put back, so going on after an exception would store
  // half a transaction. Hence noexcept: if memory runs out here, the process ends and the file
  // stays whole.
  Group cut() noexcept {
    forget_deleted_nodes();
    if (gauge.is_out_of_date()) {
      gauge.measure();
    }
    gauge.note_cut();
    GroupBuilder rows(*world, context);
    rows.add_changes(world->journal().take_changes());
    tasks->take_changes(rows);
    for (const std::string& name : std::exchange(changed_notes, {})) {
      rows.add_note(name, meta.notes[name]);
    }
    for (const auto& [id, connection] : std::exchange(changed_connections, {})) {
      rows.add_connection(id, connection);
    }
    return rows.finish();
  }

  std::size_t changed_rows() const { return world->journal().dirty_rows() + tasks->change_count(); }

  void forget_deleted_nodes() {
    for (const Int id : writer.take_deleted_nodes()) {
      context.nodes.remove(id);
    }
  }

  void warn_of_edits() {
    const std::vector<std::string>& sentences = findings.edited.sentences();
    for (std::size_t index = 0; index < std::min(sentences.size(), kMostEditsLogged); ++index) {
      log.warning(sentences[index]);
    }
    log.warning(path.string() + " has been edited or damaged in " +
                std::to_string(findings.edited.count()) +
                " of its rows, which are served as they are. `mood check` lists them; if the edits "
                "were meant, `mood check --accept` ends this warning");
  }

  fs::path path;
  FileLock lock;
  std::unique_ptr<Database> database;
  Log& log;
  LoadFindings findings;
  Meta meta;
  GroupContext context;
  RoomGauge gauge;
  Writer writer;

  World* world = nullptr;
  TaskSource* tasks = nullptr;
  std::set<std::string> changed_notes;
  std::map<Int, std::optional<FormerConnection>> changed_connections;
  // The highest connection id in the file when it was opened. New connections get higher ids.
  Int last_former_connection = meta.connection_ids.empty() ? 0 : meta.connection_ids.front();
  Mark last_cut = 0;  // The mark of the latest group to be cut.
  Mark last_huge = 0;
  // The next group's mark has been handed out, so that group must be cut even if a rollback leaves
  // it empty.
  bool is_awaited = false;
};

Store::Store(const fs::path& path, StoreOptions options, Log& log)
    : state_(std::make_unique<State>(path, std::move(options), log)) {}

Store::~Store() = default;

StringMode Store::string_mode() const {
  return state_->meta.string_mode;
}

void Store::load(World& world, TaskSink& tasks, const Progress& progress) {
  Database& database = *state_->database;
  database.execute("BEGIN");
  GroupContext& context = state_->context;
  load_world(database, state_->meta, world, tasks, context.nodes, state_->findings, progress);
  context.nodes.set_last_id(database.query_integer("SELECT max(id) FROM nodes"));
  context.last_task_serial = last_task_serial(database);
  database.execute("COMMIT");
  if (state_->findings.edited.count() > 0) {
    state_->warn_of_edits();
    database.transact([&] { mend_after_edits(database); });
  }
  state_->writer.look_for_garbage();
  state_->gauge.measure();
}

void Store::attach(World& world, TaskSource& tasks) {
  state_->database->execute(kRunningCache);
  state_->world = &world;
  state_->tasks = &tasks;
  world.journal().track_changes(true);
}

const Value* Store::note(std::string_view name) const {
  const auto found = state_->meta.notes.find(name);
  return found == state_->meta.notes.end() ? nullptr : &found->second;
}

void Store::set_note(std::string_view name, Value value) {
  state_->meta.notes[std::string(name)] = std::move(value);
  state_->changed_notes.emplace(name);
}

std::vector<FormerConnection> Store::take_former_connections() {
  for (const Int id : std::exchange(state_->meta.connection_ids, {})) {
    state_->changed_connections.emplace(id, std::nullopt);
  }
  return std::exchange(state_->meta.connections, {});
}

void Store::set_connection(std::uint64_t serial, std::optional<FormerConnection> connection) {
  const auto id = static_cast<std::uint64_t>(state_->last_former_connection) + serial;
  state_->changed_connections[static_cast<Int>(id)] = connection;
}

bool Store::is_dirty() const {
  const State& state = *state_;
  if (state.world == nullptr) {
    return false;
  }
  const Journal& journal = state.world->journal();
  return state.is_awaited || journal.has_changes() || journal.is_dirty() ||
         !state.changed_connections.empty() || !state.changed_notes.empty() ||
         state.tasks->change_count() > 0;
}

std::size_t Store::dirty_rows() const {
  const std::size_t rows = state_->changed_rows();
  return rows == 0 ? 0 : rows + (state_->tasks->fresh_bytes() / kBytesOfRow);
}

bool Store::is_laden() const {
  const std::size_t bytes = state_->tasks->fresh_bytes();
  return bytes >= Group::kHugeBytes && bytes / kBytesOfRow > state_->changed_rows();
}

Mark Store::mark() {
  state_->is_awaited = is_dirty();
  return state_->last_cut + (state_->is_awaited ? 1 : 0);
}

bool Store::is_awaited() const {
  return state_->is_awaited;
}

Mark Store::durable() const {
  return state_->writer.durable();
}

Mark Store::last_huge_mark() const {
  return state_->last_huge;
}

void Store::flush() {
  State& state = *state_;
  if (!is_dirty()) {
    return;
  }
  state.world->journal().commit();
  if (state.writer.is_free()) {
    const Writer::Clock::time_point now = Writer::Clock::now();
    Writer::Job job{state.cut(), ++state.last_cut, now};
    state.last_huge = job.group.is_huge() ? job.mark : state.last_huge;
    state.writer.submit(std::move(job), std::exchange(state.is_awaited, false));
  }
}

void Store::sweep() {
  State& state = *state_;
  if (!state.writer.is_free()) {
    return;
  }
  state.forget_deleted_nodes();
  if (state.writer.has_chores()) {
    state.writer.submit({Group(state.context.folder), state.last_cut, Writer::Clock::now()}, false);
  }
}

bool Store::drain() {
  while (state_->writer.wait_until_free()) {
    if (!is_dirty()) {
      return true;
    }
    flush();
  }
  return false;
}

DiskGauge Store::disk_gauge(Int limit_bytes) {
  RoomGauge& gauge = state_->gauge;
  return {.note_added = [&gauge](Int bytes) { gauge.note_added(bytes); },
          .measure =
              [this, &gauge, limit_bytes] {
                if (!is_dirty()) {
                  gauge.note_nothing_gathering();
                }
                if (state_->writer.is_free()) {
                  gauge.measure();
                }
                return gauge.room(limit_bytes);
              }};
}

StoreStatistics Store::writing_statistics() const {
  return state_->writer.statistics();
}

StoreStatistics Store::statistics() const {
  StoreStatistics statistics = state_->writer.statistics();
  statistics.file_bytes = size_of(state_->path);
  statistics.wal_bytes = size_of(state_->path.string() + "-wal");
  return statistics;
}

}  // namespace mood
