#include "db/store/snapshot.h"

#include <unistd.h>

#include <set>
#include <utility>

#include "db/store/forgetting/blanking.h"
#include "db/store/history/ledger.h"
#include "db/store/history/past.h"
#include "db/store/history/past_uses.h"
#include "db/store/history/rewind.h"
#include "db/store/reading/loader.h"
#include "db/store/reading/verify.h"
#include "db/store/rows/node_uses.h"
#include "db/store/schema.h"
#include "db/store/side_files.h"
#include "db/store/staged_database.h"
#include "db/store/wal/log_fault.h"

namespace mood {

namespace {

// A world in use is not examined: its server has done that, and is now writing the log.
std::optional<LogFault> fault_of_stopped_world(const std::filesystem::path& path) {
  if (FileLock::is_held(path)) {
    return std::nullopt;
  }
  std::optional<LogFault> fault = find_log_fault(side_file(path, ""));
  return FileLock::is_held(path) ? std::nullopt : fault;
}

// Gives null where nothing can be written, as on a read-only medium.
std::unique_ptr<FileLock> lock_if_writable(const std::filesystem::path& path) {
  const bool is_writable = ::access(folder_of(side_file(path, "")).c_str(), W_OK) == 0;
  return is_writable ? std::make_unique<FileLock>(path) : nullptr;
}

void report_copying(const Progress& progress, int done, int total) {
  if (progress) {
    progress("copying", static_cast<std::uint64_t>(done), static_cast<std::uint64_t>(total));
  }
}

}  // namespace

Snapshot::Snapshot(const std::filesystem::path& path) {
  require_world_file(path);
  Database::Access access = Database::Access::Shared;
  if (const std::optional<LogFault> fault = fault_of_stopped_world(path)) {
    // An ordinary connection would apply what it could of the log, and then delete it.
    log_fault_ = fault->sentence;
    lock_ = lock_if_writable(path);
    access = fault->sound_bytes > 0 ? Database::Access::WithLog : Database::Access::WithoutLog;
  }
  database_ = open_world_database(path, access);
  database_->execute("PRAGMA query_only = ON; BEGIN");
  // The first read fixes what the transaction sees.
  version_ = schema_version(*database_);
}

Snapshot::~Snapshot() = default;

Snapshot& Snapshot::warning_to(Log& log) {
  if (!log_fault_.empty()) {
    log.warning(log_fault_);
  }
  return *this;
}

Database& Snapshot::database_since(Int version) {
  if (version_ < version) {
    throw StoreError(database_->name() + " has schema version " + std::to_string(version_) +
                     "; serve it once to migrate it");
  }
  return *database_;
}

Notes Snapshot::notes() {
  return read_meta(*database_, nullptr).notes;
}

const Dialect& Snapshot::dialect() {
  return *read_meta(*database_, nullptr).dialect;
}

WorldImage Snapshot::load(const Progress& progress) {
  LoadFindings findings;
  return load_image(database_since(kOldestReadableVersion), findings, progress);
}

Past Snapshot::past() {
  return Past(database_since(kOldestReadableVersion + 1));
}

WorldImage Snapshot::load_at(const Moment& moment, const Progress& progress) {
  if (moment.first_entry == past().present().first_entry) {
    return load(progress);
  }
  Database copy = Database::temporary("the past of " + database_->name());
  copy.execute("PRAGMA journal_mode = OFF");
  database_->copy_to(copy, [&](int done, int total) { report_copying(progress, done, total); });
  rewind(copy, moment);
  LoadFindings findings;
  return load_image(copy, findings, progress);
}

void Snapshot::back_up(const std::filesystem::path& destination, const Progress& progress) {
  copy_out(destination, progress, {});
}

void Snapshot::back_up_present(const std::filesystem::path& destination, Milliseconds now,
                               const Progress& progress) {
  copy_out(destination, progress, [&](Database& copy) {
    if (has_history(copy)) {
      copy.transact([&] {
        discard_history(copy, now);
        recount_history(copy);
      });
    }
    copy.execute("DROP TABLE IF EXISTS scrub_owed; VACUUM");
  });
}

void Snapshot::back_up_at(const Moment& moment, const std::filesystem::path& destination,
                          const Progress& progress) {
  copy_out(destination, progress, [&](Database& copy) { rewind(copy, moment); });
}

void Snapshot::copy_out(const std::filesystem::path& destination, const Progress& progress,
                        const std::function<void(Database&)>& alter) {
  StagedDatabase staged(destination);
  database_->copy_to(staged.database(), [&](int done, int total) {
    staged.write_back();
    report_copying(progress, done, total);
  });
  // Without a write-ahead log, the copy can be read on a medium that is read-only. SQLite must
  // first read the copied header, or it would see nothing to change.
  schema_version(staged.database());
  staged.database().execute("PRAGMA journal_mode = DELETE");
  if (alter) {
    staged.database().execute("PRAGMA journal_mode = OFF");
    alter(staged.database());
  }
  staged.publish();
}

Snapshot::Findings Snapshot::check(const Progress& progress) {
  Database& database = database_since(kOldestReadableVersion);
  Findings found;
  LoadFindings loaded;
  std::vector<std::string> miscounts;
  try {
    verify_pages(database, found.problems);
    verify_references(database, found.problems);
    const bool has_past = has_history(database);
    verify_use_counts(database, node_uses_query(has_past ? kRetiredNodesQuery : ""), miscounts);
    if (has_past) {
      verify_use_counts(database, past_uses_query(), miscounts);
    }
    const std::set<std::uint64_t>& waifs = loaded.waifs_mentioned.emplace();
    WorldImage image = load_image(database, loaded, progress);
    verify_waifs_exist(database, waifs, found.problems);
    found.image = std::move(image);
  } catch (const StoreError& error) {
    found.problems.emplace_back(error.what());
  }
  found.edits = loaded.edited.sentences();
  if (const std::size_t more = loaded.edited.count() - found.edits.size(); more > 0) {
    found.edits.push_back(std::to_string(more) + " more rows do not match their checksums");
  }
  found.edits.insert(found.edits.end(), miscounts.begin(), miscounts.end());
  return found;
}

}  // namespace mood
