#include "db/store/store.h"

#include <algorithm>
#include <map>
#include <set>
#include <string>
#include <system_error>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/journal/journal.h"
#include "db/store/hand_edits.h"
#include "db/store/history/moment_clock.h"
#include "db/store/past_ticket.h"
#include "db/store/reading/loader.h"
#include "db/store/rows/whole_writer.h"
#include "db/store/served_file.h"
#include "db/store/side_files.h"
#include "db/store/world_file.h"
#include "db/store/world_home.h"

namespace mood {
namespace {

namespace fs = std::filesystem;

// The page cache for a running world. Loading reads each page once, so SQLite's small default cache
// is kept until then. SQLite takes a size below zero to be in KiB.
constexpr const char* kRunningCache = "PRAGMA cache_size = -16384";

// Storing this many bytes of new values takes about as long as storing one more row.
constexpr std::size_t kBytesOfRow = 2048;
// This is as good as for ever, and keeps the arithmetic of dates from overflowing.
constexpr Int kMostDaysKept = 1'000'000;
constexpr std::size_t kMostEditsLogged = 10;
constexpr std::size_t kMostForgetOrders = 100;
// While groups are being written, the files are looked at this often.
constexpr std::chrono::milliseconds kLookingInterval{250};
// The writer gives up its read lock when the files have not been looked at for this long.
constexpr std::chrono::milliseconds kIdleInterval = 2 * kLookingInterval;

std::uint64_t size_of(const fs::path& path) {
  std::error_code error;
  const std::uintmax_t size = fs::file_size(path, error);
  return error ? 0 : size;
}

std::unique_ptr<GroupContext> context_beside(const fs::path& path) {
  auto context = std::make_unique<GroupContext>();
  context->folder = fs::absolute(path).parent_path();
  return context;
}

class IgnoredChanges final : public TaskChanges {
 public:
  void put_record(const StoredRecord& /*record*/) override {}
  void put_task(const StoredTask& /*task*/) override {}
  void erase_record(std::string_view /*kind*/, Int /*id*/) override {}
  void erase_task(Int /*id*/) override {}
};

}  // namespace

struct Store::State {
  State(const fs::path& path, StoreOptions store_options, Log& server_log)
      : options(std::move(store_options)), log(server_log), home(path, log) {
    options.on_durable = [announced = signal, tell = std::move(options.on_durable)](Mark mark) {
      announced->announce(mark);
      if (tell) {
        tell(mark);
      }
    };
    std::unique_ptr<Database> database = open_for_writing(path, options.durability, log);
    meta = read_meta(*database, &findings.edited);
    for (std::size_t index = 0; index < meta.connections.size(); ++index) {
      connections.emplace(meta.connection_ids[index], meta.connections[index]);
    }
    last_former_connection = connections.empty() ? 0 : connections.rbegin()->first;
    take_up(std::move(database), context_beside(side_file(path, "")), {});
    const HistoryExtent& extent = file->writer.history().extent();
    history_limits = extent.limits;
    history_room = extent.limits.max_bytes;
    moments = MomentClock(options.clock ? options.clock : system_time, extent.newest);
  }

  ~State() {
    if (home.watch().look()) {
      file->abandon(false);
    }
  }

  void take_up(std::unique_ptr<Database> database, std::unique_ptr<GroupContext> context,
               Writer::Legacy legacy) {
    home.watch().begin(home.path(), read_stamp(*database));
    file = std::make_unique<ServedFile>(std::move(database), std::move(context), home.watch(),
                                        options, std::move(legacy), log);
  }

  bool is_lost() { return home.watch().is_lost() || file->writer.has_stopped(); }

  // Call these three only while the writer is free.
  void measure() { file->gauge.measure(file->writer.history().extent().bytes); }

  void measure_history_room() {
    measure();
    history_room = history_limits.is_on() ? std::min(history_limits.max_bytes,
                                                     file->gauge.room_for_history(limit_bytes))
                                          : 0;
  }

  Tick next_tick(bool is_notable = false) {
    Tick tick = moments.next(is_notable);
    if (tick.begins_moment || history_limits != file->writer.history().extent().limits) {
      measure_history_room();
    }
    tick.limits = history_limits;
    tick.room = history_room;
    return tick;
  }

  // Changes that have been taken cannot be put back, so going on after an exception would store
  // half a transaction. Hence noexcept: if memory runs out here, the process ends and the file
  // stays whole.
  Writer::Job cut() noexcept {
    const Writer::Clock::time_point cut_at = Writer::Clock::now();
    file->forget_deleted_nodes();
    if (file->gauge.is_out_of_date()) {
      measure_history_room();
    }
    Changes changes = world->journal().take_changes();
    const Tick tick = next_tick(changes.is_notable);
    file->gauge.note_cut();
    GroupBuilder rows(*world, *file->context);
    rows.add_changes(std::move(changes));
    tasks->take_changes(rows);
    for (const std::string& name : std::exchange(changed_notes, {})) {
      rows.add_note(name, meta.notes[name]);
    }
    for (const Int id : std::exchange(changed_connections, {})) {
      const auto found = connections.find(id);
      rows.add_connection(id,
                          found != connections.end() ? std::optional(found->second) : std::nullopt);
    }
    return {rows.finish(), ++last_cut, cut_at, tick, std::exchange(forget_orders, {})};
  }

  // Like cut(), for a mark that becomes durable only when the whole world has been written.
  void cut_for_rewriting() noexcept {
    world->journal().take_changes();
    IgnoredChanges ignored;
    tasks->take_changes(ignored);
    changed_notes.clear();
    changed_connections.clear();
    is_awaited = false;
    ++last_cut;
  }

  void write_everything(Database& database, GroupContext& context) {
    WholeWriter rows(database, context, *world, 0, {});
    rows.add_world();
    tasks->put_all(rows);
    for (const auto& [id, connection] : connections) {
      rows.add_connection(id, connection);
    }
    for (const auto& [name, value] : meta.notes) {
      rows.add_note(name, value);
    }
    rows.finish();
  }

  // Writes the world from memory into a new file, and goes on in that. After an exception the old
  // file is still given up, and this may be called again.
  void rewrite() {
    home.watch().give_up();
    file->abandon(home.watch().remains().can_checkpoint);
    cut_for_rewriting();
    const fs::path new_file = home.new_file_name();
    std::unique_ptr<GroupContext> context = context_beside(new_file);
    create_world_file(new_file, [&](Database& database) { write_everything(database, *context); });
    home.settle(new_file);

    Writer::Legacy legacy{last_cut, file->writer.statistics()};
    legacy.statistics.failure.clear();
    ++legacy.statistics.rewrites;
    take_up(open_for_writing(home.path(), options.durability, log), std::move(context), legacy);
    file->database->execute(kRunningCache);
    file->writer.stamp_file(next_tick());
    measure();
    signal->announce(last_cut);
  }

  std::size_t changed_rows() const { return world->journal().dirty_rows() + tasks->change_count(); }

  void warn_of_edits() {
    const std::vector<std::string>& sentences = findings.edited.sentences();
    for (std::size_t index = 0; index < std::min(sentences.size(), kMostEditsLogged); ++index) {
      log.warning(sentences[index]);
    }
    log.warning(home.path().string() + " has been edited or damaged in " +
                std::to_string(findings.edited.count()) +
                " of its rows, which are served as they are. `mood check` lists them; if the edits "
                "were meant, `mood check --accept` ends this warning");
  }

  StoreOptions options;
  Log& log;
  WorldHome home;
  LoadFindings findings;
  Meta meta;
  std::unique_ptr<ServedFile> file;
  Writer::Clock::time_point last_look;  // When flush() last had the watch look at the files.
  std::string rewriting_failure;        // Why a lost world has not been written again yet.
  std::uint64_t rewriting_failures = 0;

  std::shared_ptr<DurableSignal> signal = std::make_shared<DurableSignal>();
  MomentClock moments{system_time, 0};
  HistoryLimits history_limits;
  Int history_room = 0;
  std::vector<ForgetOrder> forget_orders;  // For the next group.
  Int limit_bytes = 0;                     // The operator's limit on the file's size, or 0.

  World* world = nullptr;
  TaskSource* tasks = nullptr;
  std::set<std::string> changed_notes;
  std::map<Int, FormerConnection> connections;  // By the id of the row.
  std::set<Int> changed_connections;
  // The highest connection id in the file when it was opened. New connections get higher ids.
  Int last_former_connection = 0;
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

const Dialect& Store::dialect() const {
  return *state_->meta.dialect;
}

void Store::change_dialect(const Dialect& dialect) {
  MOOD_ALWAYS_ASSERT(state_->world == nullptr);
  World empty;
  GroupBuilder rows(empty, *state_->file->context);
  rows.add_dialect(dialect);
  state_->file->writer.write_now(rows.finish(), state_->next_tick());
  state_->meta.dialect = &dialect;
}

void Store::load(World& world, TaskSink& tasks, const Progress& progress) {
  Database& database = *state_->file->database;
  database.execute("BEGIN");
  GroupContext& context = *state_->file->context;
  load_world(database, state_->meta, world, tasks, context.nodes, state_->findings, progress);
  context.nodes.set_last_id(database.query_integer("SELECT max(id) FROM nodes"));
  context.last_task_serial = last_task_serial(database);
  database.execute("COMMIT");
  if (state_->findings.edited.count() > 0) {
    state_->warn_of_edits();
    database.transact([&] { mend_after_edits(database); });
    state_->file->writer.history().reload();
  }
  state_->file->writer.look_for_garbage();
  state_->measure_history_room();
}

void Store::attach(World& world, TaskSource& tasks) {
  state_->file->database->execute(kRunningCache);
  state_->world = &world;
  state_->tasks = &tasks;
  world.journal().track_changes(true);
  set_history_limits(state_->history_limits);
}

void Store::set_history_limits(HistoryLimits limits) {
  state_->history_limits = {std::min(limits.keep_days, kMostDaysKept), limits.max_bytes};
  if (state_->world != nullptr) {
    state_->world->journal().authors().enable(limits.is_on());
  }
}

HistoryLimits Store::history_limits() const {
  return state_->history_limits;
}

Milliseconds Store::now() const {
  return state_->moments.now();
}

Milliseconds Store::end_moment() {
  return state_->moments.end_moment();
}

PastTicket Store::past_ticket() {
  return {path(), state_->signal, mark()};
}

std::shared_future<ForgetReport> Store::forget(ForgetRequest request) {
  State& state = *state_;
  ForgetOrder order{std::move(request)};
  std::shared_future<ForgetReport> report = order.answer.get_future();
  if (state.forget_orders.size() == kMostForgetOrders) {
    order.answer.set_exception(
        std::make_exception_ptr(StoreError("too many requests to forget are waiting")));
    return report;
  }
  state.forget_orders.push_back(std::move(order));
  if (state.world == nullptr) {
    state.file->writer.forget_now(std::exchange(state.forget_orders, {}), state.next_tick());
  }
  return report;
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
    state_->connections.erase(id);
    state_->changed_connections.insert(id);
  }
  return std::exchange(state_->meta.connections, {});
}

std::vector<FormerConnection> Store::connections() const {
  std::vector<FormerConnection> newest_first;
  for (auto entry = state_->connections.rbegin(); entry != state_->connections.rend(); ++entry) {
    newest_first.push_back(entry->second);
  }
  return newest_first;
}

void Store::set_connection(std::uint64_t serial, std::optional<FormerConnection> connection) {
  const auto id =
      static_cast<Int>(static_cast<std::uint64_t>(state_->last_former_connection) + serial);
  if (connection) {
    state_->connections[id] = *connection;
  } else {
    state_->connections.erase(id);
  }
  state_->changed_connections.insert(id);
}

bool Store::is_dirty() const {
  const State& state = *state_;
  if (state.world == nullptr) {
    return false;
  }
  const Journal& journal = state.world->journal();
  return state.is_awaited || journal.has_changes() || journal.is_dirty() ||
         !state.changed_connections.empty() || !state.changed_notes.empty() ||
         !state.forget_orders.empty() || state.tasks->change_count() > 0;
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
  return state_->file->writer.durable();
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
  const Writer::Clock::time_point now = Writer::Clock::now();
  if (now - state.last_look >= kLookingInterval) {
    state.last_look = now;
    state.home.watch().look();
  }
  if (state.file->writer.is_free() && !state.is_lost()) {
    Writer::Job job = state.cut();
    state.last_huge = job.group.is_huge() ? job.mark : state.last_huge;
    state.file->writer.submit(std::move(job), std::exchange(state.is_awaited, false));
    state.signal->announce(durable());
  }
}

void Store::sweep() {
  State& state = *state_;
  if (!state.file->writer.is_free() || state.is_lost()) {
    return;
  }
  if (Writer::Clock::now() - state.last_look >= kIdleInterval) {
    state.file->writer.release_read_lock();
  }
  state.file->forget_deleted_nodes();
  if (state.file->writer.has_chores() || next_sweep() == 0) {
    state.file->writer.submit({Group(state.file->context->folder), state.last_cut,
                               Writer::Clock::now(), state.next_tick()},
                              false);
  }
}

std::optional<Milliseconds> Store::next_sweep() const {
  State& state = *state_;
  if (!state.file->writer.is_free() || state.is_lost()) {
    return std::nullopt;
  }
  const Milliseconds due =
      state.file->writer.history().due_at(state.history_limits, state.history_room);
  const Writer& writer = state.file->writer;
  const Milliseconds longest = writer.holds_read_lock() ? kIdleInterval.count() : kHourMs;
  return std::clamp<Milliseconds>(due - now(), 0,
                                  std::min(longest, writer.next_scrub().value_or(kHourMs)));
}

bool Store::drain() {
  while (keep_files() && state_->file->writer.wait_until_free()) {
    if (!is_dirty() && !look_at_files()) {
      return true;
    }
    flush();
  }
  return false;
}

void Store::stamp_file() {
  if (drain()) {
    state_->file->writer.stamp_file(state_->next_tick());
  }
}

const fs::path& Store::path() const {
  return state_->home.path();
}

bool Store::look_at_files() {
  return state_->home.watch().look();
}

bool Store::awaits_rewriting() const {
  return state_->is_lost() && state_->rewriting_failure.empty();
}

bool Store::keep_files() {
  State& state = *state_;
  if (!look_at_files() && !state.is_lost() && !state.home.can_return()) {
    state.home.keep_lock();
    return true;
  }
  MOOD_ALWAYS_ASSERT(state.world != nullptr);
  try {
    state.rewrite();
  } catch (const std::exception& error) {
    ++state.rewriting_failures;
    const std::string cause = std::string("its files are lost, and ") + error.what();
    if (std::exchange(state.rewriting_failure, cause) != cause) {
      state.log.error("Cannot store the world: " + cause +
                      "; holding all output until a retry succeeds");
    }
    return false;
  }
  state.rewriting_failure.clear();
  state.log.warning("FILES: wrote the world again from memory, as " + path().string());
  if (state.history_limits.is_on()) {
    state.log.warning("HISTORY: it was only in the lost files, so it begins again from now");
  }
  if (const std::string displacement = state.home.displacement(); !displacement.empty()) {
    state.log.error("FILES: " + displacement);
  }
  return true;
}

DiskGauge Store::disk_gauge(Int limit_bytes) {
  state_->limit_bytes = limit_bytes;
  return {.note_added = [this](Int bytes) { state_->file->gauge.note_added(bytes); },
          .measure =
              [this, limit_bytes] {
                RoomGauge& gauge = state_->file->gauge;
                if (!is_dirty()) {
                  gauge.note_nothing_gathering();
                }
                if (state_->file->writer.is_free()) {
                  state_->measure();
                }
                return gauge.room(limit_bytes);
              }};
}

StoreStatistics Store::writing_statistics() const {
  StoreStatistics statistics = state_->file->writer.statistics();
  statistics.failures += state_->rewriting_failures;
  if (!state_->rewriting_failure.empty()) {
    statistics.failure = state_->rewriting_failure;
  }
  return statistics;
}

StoreStatistics Store::statistics() const {
  StoreStatistics statistics = writing_statistics();
  statistics.file_bytes = size_of(path());
  statistics.wal_bytes = size_of(side_file(path(), "-wal"));
  statistics.displacement = state_->home.displacement();
  return statistics;
}

}  // namespace mood
