// The checks that `mood check` makes directly on the tables.
//
// Each function adds a sentence to `problems` for each problem that it finds.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "db/store/database.h"

namespace mood {

// Runs SQLite's own integrity check.
void verify_pages(Database& database, std::vector<std::string>& problems);
// Checks that rows refer only to rows that exist, and that use counts are right. It reports only a
// limited number of problems of each kind.
void verify_references(Database& database, std::vector<std::string>& problems);
void verify_waifs_exist(Database& database, const std::set<std::uint64_t>& ids,
                        std::vector<std::string>& problems);

}  // namespace mood
