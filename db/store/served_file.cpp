#include "db/store/served_file.h"

#include <string>
#include <utility>

#include "db/store/schema.h"

namespace mood {

std::unique_ptr<Database> open_for_writing(const std::filesystem::path& path, Durability durability,
                                           Log& log) {
  std::unique_ptr<Database> database = open_world_database(path);
  {
    Statement mode(*database, "PRAGMA journal_mode = WAL");
    if (!mode.step() || mode.bytes(0) != "wal") {
      throw StoreError(path.string() + " is on a file system that cannot hold a write-ahead log");
    }
  }
  database->execute(durability == Durability::Full ? "PRAGMA synchronous = FULL"
                                                   : "PRAGMA synchronous = NORMAL");
  database->execute("PRAGMA secure_delete = FAST; PRAGMA temp_store = MEMORY");
  // Try a write and undo it, so that a read-only file is refused here and not at its first change.
  database->execute("BEGIN IMMEDIATE; PRAGMA user_version = 0; ROLLBACK");

  const Int version = schema_version(*database);
  if (version < std::ssize(schema_migrations())) {
    log.info("Migrating " + path.string() + " from schema version " + std::to_string(version));
    migrate(*database);
  }
  return database;
}

ServedFile::ServedFile(std::unique_ptr<Database> opened,
                       std::unique_ptr<GroupContext> group_context, FileWatch& watch,
                       const StoreOptions& options, Writer::Legacy legacy, Log& log)
    : database(std::move(opened)),
      context(std::move(group_context)),
      gauge(*database, context->folder),
      writer(*database, watch, options, std::move(legacy), log) {}

void ServedFile::forget_deleted_nodes() {
  for (const Int id : writer.take_deleted_nodes()) {
    context->nodes.remove(id);
  }
}

void ServedFile::abandon(bool empties_log) {
  writer.stop();
  // SQLite would otherwise write to the file as it closes, and delete whatever has the log's name.
  database->set_checkpoint_on_close(false);
  try {
    if (empties_log) {
      database->checkpoint();
    }
  } catch (const StoreError&) {
    return;  // It was only a precaution, for the time until the new file is whole.
  }
}

}  // namespace mood
