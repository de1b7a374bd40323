// The tables of a world file, and how a file is recognised and brought up to date.
#pragma once

#include <array>
#include <filesystem>
#include <memory>
#include <span>
#include <string_view>

#include "db/store/database.h"

namespace mood {

constexpr Int kApplicationId = 0x6D6F6F64;  // "mood"

// The names of the rows of the `meta` table.
constexpr std::string_view kStringModeName = "string_mode";
constexpr std::string_view kMaxObjectName = "max_object";
constexpr std::string_view kNotePrefix = "note:";

// How enumerations are spelled on disk, in the order of StringMode, ArgumentSpec and
// StoredTask::State.
constexpr std::array<std::string_view, 2> kStringModeNames = {"bytes", "utf8"};
constexpr std::array<std::string_view, 3> kArgumentSpecNames = {"none", "any", "this"};
constexpr std::array<std::string_view, 3> kTaskStateNames = {"forked", "suspended", "interrupted"};

// An object's *key* identifies it in the tables. That is its number or, for an anonymous object,
// its entity id negated.
constexpr Int anonymous_key(std::uint64_t id) {
  return static_cast<Int>(0 - id);
}

// The SQL at index N takes a file from version N to N + 1. A released step never changes.
using Migrations = std::span<const std::string_view>;
Migrations schema_migrations();

Int schema_version(Database& database);
// Runs the steps that the file lacks, all in one transaction.
void migrate(Database& database, Migrations steps = schema_migrations());

// These two throw StoreError, having changed nothing, unless the file is a world whose version this
// release knows. require_world_file() reads only the file's header.
void require_world_file(const std::filesystem::path& path);
std::unique_ptr<Database> open_world_database(const std::filesystem::path& path);

}  // namespace mood
