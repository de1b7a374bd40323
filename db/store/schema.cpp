#include "db/store/schema.h"

#include <string>
#include <system_error>

#include "db/store/sql/error.h"
#include "db/store/wal/raw_file.h"

namespace mood {
namespace {

// A SQLite file starts with this text. Its header holds `user_version` and `application_id` at
// these offsets, as 32-bit big-endian numbers.
constexpr std::string_view kSqliteMagic = "SQLite format 3";
constexpr std::size_t kVersionOffset = 60;
constexpr std::size_t kApplicationIdOffset = 68;

void require_known_version(const std::string& name, Int version) {
  if (version < 1) {
    throw StoreError(name + " is not a mood world: it has no schema version");
  }
  if (version > std::ssize(schema_migrations())) {
    throw StoreError(name + " is from a newer mood: its schema is version " +
                     std::to_string(version) + ", and this release reads up to version " +
                     std::to_string(schema_migrations().size()));
  }
}

void require_world_header(const std::string& name, std::string_view header) {
  if (header.starts_with("** LambdaMOO")) {
    throw StoreError(name + " is not a mood world but a textdump; `mood import` converts it");
  }
  if (!header.starts_with(kSqliteMagic) ||
      big_endian(header, kApplicationIdOffset) != kApplicationId) {
    throw StoreError(name + " is not a mood world");
  }
  require_known_version(name, static_cast<Int>(big_endian(header, kVersionOffset)));
}

}  // namespace

Int schema_version(Database& database) {
  return database.query_integer("PRAGMA user_version");
}

bool has_history(Database& database) {
  return schema_version(database) > kOldestReadableVersion;
}

void migrate(Database& database, Migrations steps) {
  const auto version = static_cast<std::size_t>(schema_version(database));
  if (version >= steps.size()) {
    return;
  }
  database.transact([&] {
    for (const Migration& step : steps.subspan(version)) {
      database.execute(std::string(step.sql));
      if (step.convert != nullptr) {
        step.convert(database);
      }
    }
    database.execute("PRAGMA application_id = " + std::to_string(kApplicationId));
    database.execute("PRAGMA user_version = " + std::to_string(steps.size()));
  });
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

std::unique_ptr<Database> open_world_database(const std::filesystem::path& path,
                                              Database::Access access) {
  require_world_file(path);
  auto database = std::make_unique<Database>(path, path.string(), access);
  // A newer release's migration may still be only in the write-ahead log, where the header does not
  // show it. So check the version again, and leave the log alone if the file is refused.
  database->set_checkpoint_on_close(false);
  require_known_version(database->name(), schema_version(*database));
  database->set_checkpoint_on_close(access == Database::Access::Shared);
  return database;
}

}  // namespace mood
