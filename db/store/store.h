// The SQLite file under a running world: loads it, then keeps it current by group commits.
//
//   Store store(path, options, log);
//   World world(store.string_mode());
//   store.load(world, task_sink);
//   store.attach(world, task_source);
//
// From then on, output is held until durable() reaches the mark() taken when it was made, and
// flush() is called after each batch of tasks and after each on_durable().
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "db/diagnostics/log.h"
#include "db/store/error.h"
#include "db/store/image.h"
#include "db/store/task_source.h"

namespace mood {

enum class Durability : std::uint8_t {
  Full,     // Survives loss of power.
  Process,  // Survives the death of the process.
};

// Groups are numbered from 1 in each run, so 0 is always durable.
using Mark = std::uint64_t;

struct StoreOptions {
  Durability durability = Durability::Full;
  // Called on the writer's thread whenever it becomes free, with the mark that is durable. It is
  // never called once the store is destroyed.
  std::function<void(Mark)> on_durable;
};

struct StoreStatistics {
  std::uint64_t groups = 0;
  std::uint64_t rows = 0;
  std::uint64_t failures = 0;
  // From cutting a group until it is durable.
  double last_commit_seconds = 0;
  double longest_commit_seconds = 0;
  double total_commit_seconds = 0;
  std::uint64_t file_bytes = 0;
  std::uint64_t wal_bytes = 0;
  std::string failure;  // Why writing fails at present; empty while it works.
};

// Everything here belongs to the scheduler's thread, unless it says otherwise.
class Store {
 public:
  // Throws StoreError, with the file untouched, if it is missing, is no world, is from a newer
  // release or has a server already. An older schema is migrated.
  Store(const std::filesystem::path& path, StoreOptions options, Log& log);
  // Lets a write in progress end, but cuts no group: call drain() first. It touches neither the
  // world nor the task source, so they may go before it.
  ~Store();

  StringMode string_mode() const;
  // `world` is empty. Throws StoreError if the file is damaged.
  void load(World& world, TaskSink& tasks, const Progress& progress = {});
  // Starts tracking the journal's changes.
  void attach(World& world, TaskSource& tasks);

  // A change to these goes with the next group. A missing note is null.
  const Value* note(std::string_view name) const;
  void set_note(std::string_view name, Value value);
  // Those that the last run left open, the newest first. Their rows go.
  std::vector<FormerConnection> take_former_connections();
  // A newer connection has a higher `serial`. Without `connection`, it has closed.
  void set_connection(std::uint64_t serial, std::optional<FormerConnection> connection);

  // Whether flush() has work to do, now or when the writer is free.
  bool is_dirty() const;
  // Roughly how many rows the next group has so far. Cheap. Call attach() first.
  std::size_t dirty_rows() const;
  // The group that will hold all that has been done so far, the open transaction included. With
  // nothing unwritten it is durable already. Cheap.
  Mark mark();
  // Whether a mark was handed out that only another flush() can make durable. If not, nobody is
  // waiting, and putting flush() off for a few milliseconds saves work.
  bool is_awaited() const;
  // Any thread may ask.
  Mark durable() const;

  // Call it only while no task is running; it commits the journal. If the writer is free, cuts a
  // group; if not, changes go on gathering. A small awaited group that needs no sync is written
  // at once, without on_durable(), so look at durable() afterwards.
  void flush();
  // Flushes and waits until everything is durable. False if a write fails, which the log explains;
  // the writer goes on trying.
  bool drain();

  // This looks at the files. The next leaves their sizes 0, and is cheap enough for each group.
  StoreStatistics statistics() const;
  StoreStatistics writing_statistics() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace mood
