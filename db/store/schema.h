// How a world file is recognised and brought up to date.
#pragma once

#include <filesystem>
#include <memory>

#include "db/store/migrations.h"
#include "db/store/sql/database.h"

namespace mood {

constexpr Int kApplicationId = 0x6D6F6F64;  // "mood"

Int schema_version(Database& database);
// Schema 2 lacks only the history, so its world can be read without a migration.
constexpr Int kOldestReadableVersion = 2;
bool has_history(Database& database);
// Runs the steps that the file lacks, all in one transaction.
void migrate(Database& database, Migrations steps = schema_migrations());

// These two throw StoreError, having changed nothing, unless the file is a world whose version this
// release knows. require_world_file() reads only the file's header.
void require_world_file(const std::filesystem::path& path);
std::unique_ptr<Database> open_world_database(const std::filesystem::path& path,
                                              Database::Access access = Database::Access::Shared);

}  // namespace mood
