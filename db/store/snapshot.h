// A consistent, read-only view of a world file, whether or not a server is writing it.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "db/diagnostics/log.h"
#include "db/store/history/history.h"
#include "db/store/reading/image.h"
#include "db/store/sql/error.h"

namespace mood {

class Database;
class FileLock;
class Past;

// It shows what was durable when it was made. Any thread or process may make one, and hand it to
// another thread. The server's write-ahead log grows for as long as a snapshot exists, so destroy
// it soon. Every function throws StoreError.
class Snapshot {
 public:
  explicit Snapshot(const std::filesystem::path& path);
  ~Snapshot();

  // What is wrong with the write-ahead log that a crash left, in a sentence, or "" if nothing is.
  // The snapshot then shows what a server would start with, and leaves the files as they are.
  const std::string& log_fault() const { return log_fault_; }
  // Logs that sentence, if there is one, as a warning. Returns the snapshot.
  Snapshot& warning_to(Log& log);

  Notes notes();
  const Dialect& dialect();
  // Loads a separate copy of the world, which belongs to the calling thread. The image's tasks are
  // sorted by `sequence`.
  WorldImage load(const Progress& progress = {});
  // Copies the snapshot to a new world file, which appears whole or not at all and never replaces
  // an existing file.
  void back_up(const std::filesystem::path& destination, const Progress& progress = {});

  // The same, but the copy has no byte of the past, and its history begins at `now`. That takes a
  // temporary file as large as the copy.
  void back_up_present(const std::filesystem::path& destination, Milliseconds now,
                       const Progress& progress = {});

  // It must not outlive the snapshot. Throws if the file is of a schema that has no history.
  Past past();
  // Like load() and back_up(), for the world as it was at a moment that past() has given. Both work
  // on a copy of the file, which for the first is among the temporary files.
  WorldImage load_at(const Moment& moment, const Progress& progress = {});
  void back_up_at(const Moment& moment, const std::filesystem::path& destination,
                  const Progress& progress = {});

  struct Findings {
    std::vector<std::string> problems;  // A sentence each.
    WorldImage image;                   // Its `world` is null if loading failed.
    // A sentence for each sign of an edit by hand, or of damage that leaves the world usable.
    std::vector<std::string> edits;
  };
  // Verifies SQLite's structure, every value, the hierarchy and references. The caller must check
  // for itself that verbs compile and that stored tasks can be resumed.
  Findings check(const Progress& progress = {});

 private:
  // Returns the database, or throws if its schema is older than this and so awaits migration.
  Database& database_since(Int version);
  // Like back_up(), but `alter` may first change the copy.
  void copy_out(const std::filesystem::path& destination, const Progress& progress,
                const std::function<void(Database&)>& alter);

  std::string log_fault_;
  std::unique_ptr<FileLock> lock_;  // Keeps servers out while there is such a fault.
  std::unique_ptr<Database> database_;
  Int version_ = 0;
};

}  // namespace mood
