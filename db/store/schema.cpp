#include "db/store/schema.h"

#include <string>
#include <system_error>

#include "db/store/error.h"

namespace mood {
namespace {

// docs/schema.md explains each column.
constexpr std::string_view kVersion1 = R"sql(
CREATE TABLE meta (
  name TEXT PRIMARY KEY,
  type INTEGER NOT NULL,
  value ANY
) STRICT, WITHOUT ROWID;

CREATE TABLE objects (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL,
  flags INTEGER NOT NULL,
  owner INTEGER NOT NULL,
  inheriting_owner INTEGER NOT NULL,
  location INTEGER NOT NULL,
  parents ANY NOT NULL,
  child_rank INTEGER NOT NULL,
  content_rank INTEGER NOT NULL,
  player_rank INTEGER NOT NULL,
  moved_at INTEGER,
  moved_from INTEGER
) STRICT;

CREATE VIEW anonymous_objects AS
  SELECT -id AS id, name, flags, owner, parents FROM objects WHERE objects.id < 0;

CREATE TABLE properties (
  object INTEGER NOT NULL,
  position INTEGER NOT NULL,
  name TEXT NOT NULL,
  PRIMARY KEY (object, position)
) STRICT, WITHOUT ROWID;

CREATE TABLE slots (
  object INTEGER NOT NULL,
  name TEXT NOT NULL,
  owner INTEGER NOT NULL,
  perms INTEGER NOT NULL,
  type INTEGER NOT NULL,
  shared TEXT,
  pieces TEXT,
  value ANY,
  PRIMARY KEY (object, name)
) STRICT, WITHOUT ROWID;

CREATE TABLE verbs (
  object INTEGER NOT NULL,
  position INTEGER NOT NULL,
  names TEXT NOT NULL,
  owner INTEGER NOT NULL,
  perms INTEGER NOT NULL,
  direct TEXT NOT NULL,
  preposition INTEGER NOT NULL,
  indirect TEXT NOT NULL,
  source TEXT,
  PRIMARY KEY (object, position)
) STRICT;

CREATE TABLE waifs (
  id INTEGER PRIMARY KEY,
  class INTEGER NOT NULL,
  owner INTEGER NOT NULL,
  finalized INTEGER NOT NULL
) STRICT;

CREATE TABLE waif_slots (
  waif INTEGER NOT NULL,
  name TEXT NOT NULL,
  type INTEGER NOT NULL,
  shared TEXT,
  pieces TEXT,
  value ANY,
  PRIMARY KEY (waif, name)
) STRICT, WITHOUT ROWID;

CREATE TABLE tasks (
  id INTEGER NOT NULL UNIQUE,
  state TEXT NOT NULL,
  due REAL,
  sequence INTEGER NOT NULL,
  programmer INTEGER,
  verb TEXT,
  source INTEGER,
  shared TEXT,
  body BLOB NOT NULL
) STRICT;

CREATE TABLE records (
  id INTEGER NOT NULL,
  kind TEXT NOT NULL,
  type INTEGER NOT NULL,
  shared TEXT,
  pieces TEXT,
  value ANY,
  PRIMARY KEY (id, kind)
) STRICT, WITHOUT ROWID;

CREATE TABLE connections (
  id INTEGER PRIMARY KEY,
  player INTEGER NOT NULL,
  listener INTEGER NOT NULL
) STRICT;

CREATE TABLE shared_values (
  id INTEGER PRIMARY KEY,
  uses INTEGER NOT NULL,
  checksum INTEGER NOT NULL,
  type INTEGER NOT NULL,
  shared TEXT,
  value ANY
) STRICT;

CREATE INDEX shared_values_by_checksum ON shared_values (checksum);

CREATE TABLE pieces (
  id INTEGER PRIMARY KEY,
  uses INTEGER NOT NULL,
  bytes BLOB NOT NULL
) STRICT;
)sql";

constexpr std::array kMigrations = {kVersion1};

// A SQLite file starts with this text. Its header holds `user_version` and `application_id` at
// these offsets, as 32-bit big-endian numbers.
constexpr std::string_view kSqliteMagic = "SQLite format 3";
constexpr std::size_t kVersionOffset = 60;
constexpr std::size_t kApplicationIdOffset = 68;

Int header_field(std::string_view header, std::size_t offset) {
  Int value = 0;
  for (const char byte : header.substr(offset, sizeof(std::uint32_t))) {
    value = value << 8 | static_cast<unsigned char>(byte);
  }
  return value;
}

void require_known_version(const std::string& name, Int version) {
  if (version < 1) {
    throw StoreError(name + " is not a mood world: it has no schema version");
  }
  if (version > std::ssize(kMigrations)) {
    throw StoreError(name + " is from a newer mood: its schema is version " +
                     std::to_string(version) + ", and this release reads up to version " +
                     std::to_string(kMigrations.size()));
  }
}

void require_world_header(const std::string& name, std::string_view header) {
  if (header.starts_with("** LambdaMOO")) {
    throw StoreError(name + " is not a mood world but a textdump; `mood import` converts it");
  }
  if (!header.starts_with(kSqliteMagic) ||
      header_field(header, kApplicationIdOffset) != kApplicationId) {
    throw StoreError(name + " is not a mood world");
  }
  require_known_version(name, header_field(header, kVersionOffset));
}

}  // namespace

Migrations schema_migrations() {
  return kMigrations;
}

Int schema_version(Database& database) {
  return database.query_integer("PRAGMA user_version");
}

void migrate(Database& database, Migrations steps) {
  const auto version = static_cast<std::size_t>(schema_version(database));
  if (version >= steps.size()) {
    return;
  }
  try {
    database.execute("BEGIN IMMEDIATE");
    for (const std::string_view step : steps.subspan(version)) {
      database.execute(std::string(step));
    }
    database.execute("PRAGMA application_id = " + std::to_string(kApplicationId));
    database.execute("PRAGMA user_version = " + std::to_string(steps.size()));
    database.execute("COMMIT");
  } catch (...) {
    database.roll_back();
    throw;
  }
}

void require_world_file(const std::filesystem::path& path) {
  std::error_code error;
  if (!std::filesystem::is_regular_file(path, error)) {
    throw StoreError(path.string() + (error ? ": " + error.message() : " is not a mood world"));
  }
  // Any query could make SQLite recover or checkpoint the file, and so change another program's
  // database. So the header is checked as raw bytes first.
  require_world_header(path.string(), Database(path).read_header());
}

std::unique_ptr<Database> open_world_database(const std::filesystem::path& path) {
  require_world_file(path);
  auto database = std::make_unique<Database>(path);
  // A newer release's migration may still be only in the write-ahead log, where the header does not
  // show it. So check the version again, and leave the log alone if the file is refused.
  database->set_checkpoint_on_close(false);
  require_known_version(database->name(), schema_version(*database));
  database->set_checkpoint_on_close(true);
  return database;
}

}  // namespace mood
