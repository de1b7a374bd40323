// The SQLite file under a running world: loads it, then keeps it current by group commits.
//
// The world lives in memory, and its changes gather there. Between tasks the store *cuts* them: it
// takes all the changes so far as one *group* of rows (rows/group.h), which the
// writer's thread stores in one SQLite transaction (writer.h). A *mark* is a group's
// serial number. A mark is *durable* once its group, and so every earlier one, is safely on disk.
// Output waits for its mark, so a player never sees a change that a crash could undo.
//
// The file also keeps the world's past (history/history.h), within limits that it remembers.
//
// A *note* is a small named value that the server keeps beside the world. A *snapshot* is a
// consistent, read-only view of a file that may be in use, for backups, exports and checks
// (snapshot.h). world_file.h makes a new file of a world in memory, and hand_edits.h mends one that
// a person has edited. migrations.h defines the tables, and docs/schema.md explains them.
//
// An operator may delete or replace a world's files while it is served, or damage them while it is
// not. world_home.h deals with the first, and faulty_log.h with the second.
//
// The subfolders are sql/, which wraps SQLite; wal/, which reads its files as bytes; codec/, which
// turns values into bytes and nodes; rows/, which makes and writes groups; reading/, which
// loads a file; history/; and forgetting/. A server starts like this:
//
//   Store store(path, options, log);
//   World world(store.string_mode(), store.dialect());
//   store.load(world, task_sink);
//   store.attach(world, task_source);
//
// From then on, the caller holds output until durable() reaches the mark() taken when the output
// was made, and calls flush() after each slice of the scheduler's work and after each on_durable().
#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <future>
#include <memory>
#include <optional>
#include <vector>

#include "db/diagnostics/log.h"
#include "db/store/forgetting/forgetting.h"
#include "db/store/history/history.h"
#include "db/store/reading/image.h"
#include "db/store/rows/disk_room.h"
#include "db/store/rows/task_source.h"
#include "db/store/sql/error.h"

namespace mood {

class PastTicket;

// What a durable group is sure to survive.
enum class Durability : std::uint8_t {
  Full,     // Survives loss of power.
  Process,  // Survives the death of the process.
};

// A group's serial number. They start from 1 each time a store is opened, so 0 is always durable.
using Mark = std::uint64_t;

struct StoreOptions {
  Durability durability = Durability::Full;
  // Called on the writer's thread, with the latest durable mark, whenever the writer becomes free
  // and also before a WAL checkpoint that is due. It is never called once the store is destroyed.
  std::function<void(Mark)> on_durable;
  // Gives the date, for the history. Without it, the system's clock is used.
  std::function<Milliseconds()> clock;
};

struct StoreStatistics {
  std::uint64_t groups = 0;
  std::uint64_t rows = 0;
  std::uint64_t failures = 0;
  // A commit is timed from when its group is cut until the group is durable.
  double last_commit_seconds = 0;
  double longest_commit_seconds = 0;
  double total_commit_seconds = 0;
  std::uint64_t file_bytes = 0;
  std::uint64_t wal_bytes = 0;
  std::uint64_t rewrites = 0;  // How often the whole world was written again from memory.
  std::string failure;         // Why writing fails at present; empty while it works.
  // Empty unless the world is being stored elsewhere than where it was opened.
  std::string displacement;
  HistoryExtent history;
  // What keeps bytes that have been forgotten in the files.
  ForgetReport::Obstacle scrub_obstacle = ForgetReport::Obstacle::None;
};

// Call its functions only on the scheduler's thread, unless a comment says otherwise.
class Store {
 public:
  // Opens and locks the file, and migrates an older schema. Throws StoreError, with the file
  // untouched, if it is missing, is not a world, is from a newer release or has a server already.
  Store(const std::filesystem::path& path, StoreOptions options, Log& log);
  // Waits for a write in progress to end, but cuts no further group, so call drain() first. It
  // touches neither the world nor the task source, so they may be destroyed before the store.
  ~Store();

  StringMode string_mode() const;
  const Dialect& dialect() const;
  // Stores another dialect at once. Call it only before load().
  void change_dialect(const Dialect& dialect);
  // Fills `world`, which must be empty, and gives the stored records and tasks to `tasks`. Throws
  // StoreError if the file is damaged.
  void load(World& world, TaskSink& tasks, const Progress& progress = {});
  // Starts tracking changes to the world and the tasks, so that flush() can store them.
  void attach(World& world, TaskSource& tasks);

  // note() returns null if there is no such note. A change to a note, or to the connections below,
  // is stored with the next group.
  const Value* note(std::string_view name) const;
  void set_note(std::string_view name, Value value);
  // Returns the connections that were open when the world was last served, the newest first. The
  // next group deletes their rows.
  std::vector<FormerConnection> take_former_connections();
  // The connections that are recorded as open, the newest first. They are still listed at a
  // shutdown, when the connections themselves have been closed.
  std::vector<FormerConnection> connections() const;
  // Records an open connection or, if `connection` is empty, that it has closed. A newer connection
  // must have a higher `serial`.
  void set_connection(std::uint64_t serial, std::optional<FormerConnection> connection);

  // Whether flush() has work to do, now or when the writer is free.
  bool is_dirty() const;
  // Roughly how many rows the next group has so far, with large values counted as many. Cheap. Call
  // attach() first.
  std::size_t dirty_rows() const;
  // Whether the next group may be huge already because of its values, however few its rows.
  bool is_laden() const;
  // Returns the mark of the group that will hold all that has been done so far, the open
  // transaction included. If everything has been written, that mark is durable already. Cheap.
  Mark mark();
  // Whether a mark was handed out that only another flush() can make durable. If not, nobody is
  // waiting, and putting flush() off for a few milliseconds saves work.
  bool is_awaited() const;
  // The latest mark that is durable.
  Mark durable() const;
  // The mark of the latest group that was so large that players notice its writing, or 0.
  Mark last_huge_mark() const;

  // Commits the journal, so call it only while no task is running. If the writer is free, it then
  // cuts a group; if not, changes go on gathering. A small group that is awaited and needs no sync
  // is written at once on this thread, with no call of on_durable(), so look at durable()
  // afterwards.
  void flush();
  // Call it when there is nothing to flush. If the writer is free, this has it delete some of the
  // file's garbage (see rows/group.h), prune the history, or make a WAL checkpoint that it put off.
  // on_durable() is called afterwards.
  void sweep();
  // How long until sweep() will have history to prune or to scrub, or a lock to release. Nothing if
  // on_durable() will be called first.
  std::optional<Milliseconds> next_sweep() const;
  // Flushes and waits until everything is durable. Returns false if a write fails; the server's log
  // says why, and the writer goes on trying.
  bool drain();

  // Until this is called, the limits are those that the file remembers. Turning the history off
  // discards it.
  void set_history_limits(HistoryLimits limits);
  HistoryLimits history_limits() const;
  // The date, as the history counts it.
  Milliseconds now() const;
  // Has the changes that are not yet cut begin a moment of their own, so that they can be undone
  // exactly. Returns the time to go back to for that.
  Milliseconds end_moment();
  // For reading the past with all that has been done so far. It takes a mark().
  PastTicket past_ticket();
  // Erases part of the past, with all that has been done so far, and scrubs the files. The writer's
  // thread does that after the next group, and later groups wait. Before attach(), it is done at
  // once instead. If nothing was erased, the result is a StoreError.
  std::shared_future<ForgetReport> forget(ForgetRequest request);

  // Someone may delete or replace the files (world_home.h). look_at_files() logs that, and returns
  // whether it has happened. Any thread may call it.
  bool look_at_files();
  // Whether such a loss is known, and keep_files() has not been tried since. Cheap.
  bool awaits_rewriting() const;
  // Looks at the files and, if they are lost, writes the whole world again, which makes every mark
  // durable. Call it only while no task is running. If it returns false the log says why, and
  // nothing more becomes durable until a later call succeeds.
  bool keep_files();
  // Where the world is being stored.
  const std::filesystem::path& path() const;
  // Makes the file differ from every copy that was taken of it, so that copying one back over it
  // can be noticed. The first WAL checkpoint would otherwise do that.
  void stamp_file();

  // Gives the means to learn how much more may be stored, on this disk and under a limit on the
  // file's size, which is 0 for none. It must not outlive the store.
  DiskGauge disk_gauge(Int limit_bytes);

  // Asks the file system for `file_bytes` and `wal_bytes`.
  StoreStatistics statistics() const;
  // Like statistics(), but without those two or `displacement`, and so cheap enough for each group.
  StoreStatistics writing_statistics() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace mood
