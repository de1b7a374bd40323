#include "db/store/history/past.h"

#include <algorithm>
#include <limits>
#include <map>
#include <string>
#include <utility>

#include "db/store/history/ledger.h"

namespace mood {

namespace {

constexpr Int kBeyondAllEntries = std::numeric_limits<Int>::max();

// Selects from the entries of the table ?1 and the key ?2.
std::string of_one_key(const std::string& columns) {
  return "SELECT " + columns + " FROM history WHERE" + kIndexedKinds +
         "AND kind = ?1 AND key = ?2 ";
}

// Orders rows by their key's second column, if they have one.
std::pair<Int, std::string> place_in_table(const Layout& layout, const OwnedRow& row) {
  const Column second = layout.key_columns > 1 ? row[1] : Column();
  return {second.integer, std::string(second.bytes)};
}

}  // namespace

Past::Past(Database& database) : database_(database), extent_(read_extent(database)) {}

Moment Past::present() const {
  return {kBeyondAllEntries, extent_.newest + 1};
}

std::optional<Moment> Past::moment_at(Milliseconds time) const {
  if (!extent_.limits.is_on() || time < extent_.oldest) {
    return std::nullopt;
  }
  Statement later(database_,
                  "SELECT first, began FROM moments WHERE ended >= ? ORDER BY first LIMIT 1");
  return later.with(time).step() ? Moment{later.integer(0), std::min(time, later.integer(1))}
                                 : Moment{kBeyondAllEntries, time};
}

std::optional<Moment> Past::verb_moment_at(Int key, Milliseconds time) const {
  if (!extent_.limits.is_on() || time < extent_.oldest_verb) {
    return std::nullopt;
  }
  Statement later(database_, "SELECT min(first), max(versions) FROM (" +
                                 of_one_key("min(id) AS first, count(*) AS versions") +
                                 "AND time >= ?3 GROUP BY subkey) HAVING count(*) > 0");
  if (!later.with(static_cast<Int>(Table::Verbs), key, time).step()) {
    return Moment{kBeyondAllEntries, time};
  }
  // With more versions than are cherished, some may have been thinned out.
  if (later.integer(1) < kCherishedVersions) {
    return Moment{later.integer(0), time};
  }
  return moment_at(time);
}

Int Past::first_entry_where(const char* condition, Table table, Int key,
                            const Moment& moment) const {
  Statement query(database_, of_one_key("id") + "AND subkey ISNULL AND id >= ?3 AND " + condition +
                                 " ORDER BY id LIMIT 1");
  return query.with(static_cast<Int>(table), key, moment.first_entry).step() ? query.integer(0) : 0;
}

bool Past::has_gone_since(Table table, Int key, const Moment& moment) const {
  return first_entry_where("NOT remains", table, key, moment) != 0;
}

// Each row is as its earliest entry since the moment has it or, with no such entry, as it is now.
// But all that comes after a birth belongs to another object.
std::vector<PastRow> Past::rows_at(Table table, Int key, const Moment& moment) const {
  const Layout& layout = layout_of(table);
  const bool is_of_waif = table == Table::Waifs || table == Table::WaifSlots;
  const Int birth = is_of_waif ? 0 : first_entry_where("old ISNULL", Table::Objects, key, moment);
  std::map<std::pair<Int, std::string>, PastRow> rows;
  if (birth == 0) {
    Statement present(database_, "SELECT " + layout.columns + ", checksum" + layout.from_where(1));
    for (present.with(key); present.step();) {
      const OwnedRow row = row_of(present);
      rows[place_in_table(layout, row)] = {row};
    }
  }
  Statement earliest(database_, kSelectEntries + ("WHERE id IN (" + of_one_key("min(id)")) +
                                    "AND id BETWEEN ?3 AND ?4 GROUP BY subkey)");
  earliest.with(static_cast<Int>(table), key, moment.first_entry,
                birth != 0 ? birth : kBeyondAllEntries);
  while (earliest.step()) {
    Entry entry = read_entry(database_, earliest);
    rows[place_in_table(layout, entry.key)] = {std::move(entry.old), entry.is_forgotten};
  }
  std::vector<PastRow> found;
  for (auto& [place, row] : rows) {
    if (!row.row.empty()) {
      found.push_back(std::move(row));
    }
  }
  return found;
}

}  // namespace mood
