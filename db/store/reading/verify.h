// The checks that `mood check` makes directly on the tables.
//
// Each function adds a sentence to `problems` for each problem that it finds.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "db/store/sql/database.h"

namespace mood {

// Runs SQLite's own integrity check.
void verify_pages(Database& database, std::vector<std::string>& problems);
// These two check that nodes' uses are counted rightly, given a query like node_uses_query(), and
// that rows refer only to objects and waifs that exist. They report only a limited number of
// problems of each kind.
void verify_use_counts(Database& database, const std::string& query,
                       std::vector<std::string>& problems);
void verify_references(Database& database, std::vector<std::string>& problems);
void verify_waifs_exist(Database& database, const std::set<std::uint64_t>& ids,
                        std::vector<std::string>& problems);

}  // namespace mood
