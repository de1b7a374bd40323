// A new database that takes its name only once it is whole and on disk.
#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

#include "db/store/file_lock.h"
#include "db/store/sql/database.h"

namespace mood {

// The database is built as "PATH-partial", and publish() renames it. If an attempt is killed, the
// next one removes what it left. Every function throws StoreError.
class StagedDatabase {
 public:
  static constexpr std::string_view kSuffix = "-partial";

  explicit StagedDatabase(const std::filesystem::path& path);
  ~StagedDatabase();

  Database& database() { return *database_; }
  // Syncs what has been written so far. Call it as the work goes on, because one large sync at the
  // end would hold up the syncs of a server on the same disk.
  void write_back();
  // Closes and syncs the database, and gives it its name, but never replaces a file. Destroy every
  // Statement on the database first.
  void publish();

 private:
  void discard() noexcept;

  std::filesystem::path path_;
  FileLock lock_;
  std::filesystem::path partial_;
  // Open on the partial file throughout, so that syncing it reports any write that has failed.
  int descriptor_ = -1;
  std::unique_ptr<Database> database_;
};

}  // namespace mood
