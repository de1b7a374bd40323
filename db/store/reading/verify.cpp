#include "db/store/reading/verify.h"

#include <array>

namespace mood {
namespace {

// Each query returns a row for each problem, whose one column is the sentence that describes it.
constexpr std::array kReferenceQueries = {
    R"sql(
    SELECT printf('#%d has the parent #%d, which does not exist', objects.id, parent.value)
    FROM objects, json_each(CAST(parents AS TEXT)) AS parent
    WHERE parent.value != -1 AND parent.value NOT IN (SELECT id FROM objects WHERE id >= 0)
    )sql",
    R"sql(
    SELECT printf('#%d is in #%d, which does not exist', id, location) FROM objects
    WHERE location != -1 AND location NOT IN (SELECT id FROM objects WHERE id >= 0)
    )sql",
    R"sql(
    SELECT printf('#%d has properties or verbs, but does not exist', object)
    FROM (SELECT object FROM properties UNION SELECT object FROM slots
          UNION SELECT object FROM verbs)
    WHERE object NOT IN (SELECT id FROM objects)
    )sql",
    R"sql(
    SELECT DISTINCT printf('waif %d has properties, but does not exist', waif) FROM waif_slots
    WHERE waif NOT IN (SELECT id FROM waifs)
    )sql",
};

constexpr int kMostProblemsOfAKind = 100;

void report_each(Database& database, const std::string& query, std::vector<std::string>& problems) {
  Statement report(database, query);
  for (int count = 0; count < kMostProblemsOfAKind && report.step(); ++count) {
    problems.emplace_back(report.bytes(0));
  }
}

}  // namespace

void verify_pages(Database& database, std::vector<std::string>& problems) {
  Statement report(database, "PRAGMA integrity_check");
  while (report.step()) {
    if (report.bytes(0) != "ok") {
      problems.push_back("SQLite reports: " + std::string(report.bytes(0)));
    }
  }
}

void verify_use_counts(Database& database, const std::string& query,
                       std::vector<std::string>& problems) {
  report_each(database,
              "SELECT printf('node %d counts %d uses, but has %d', id, counted, found) FROM (" +
                  query + ") WHERE counted != found",
              problems);
}

void verify_references(Database& database, std::vector<std::string>& problems) {
  for (const char* query : kReferenceQueries) {
    report_each(database, query, problems);
  }
}

void verify_waifs_exist(Database& database, const std::set<std::uint64_t>& ids,
                        std::vector<std::string>& problems) {
  Statement find(database, "SELECT 1 FROM waifs WHERE id = ?");
  for (const std::uint64_t id : ids) {
    if (!find.with(static_cast<Int>(id)).step()) {
      problems.push_back("a value holds waif " + std::to_string(id) + ", which does not exist");
    }
  }
}

}  // namespace mood
