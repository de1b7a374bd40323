// The tables of a world file, as the steps that make each version of the schema from the last.
#pragma once

#include <span>
#include <string_view>

#include "db/store/sql/database.h"

namespace mood {

// One step from a version to the next: SQL, and then perhaps code that converts the rows.
struct Migration {
  std::string_view sql;
  void (*convert)(Database& database) = nullptr;
};

// The step at index N takes a file from version N to N + 1. What a released step makes never
// changes.
using Migrations = std::span<const Migration>;
Migrations schema_migrations();

}  // namespace mood
