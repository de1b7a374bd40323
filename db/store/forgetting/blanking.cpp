#include "db/store/forgetting/blanking.h"

#include <algorithm>
#include <vector>

#include "db/store/forgetting/target.h"
#include "db/store/history/entry.h"
#include "db/store/history/ledger.h"

namespace mood {

namespace {

// Every value becomes this, whatever its type was. Cores let anyone log in as a player whose
// password is 0, and may do so for any value that is false. No password has this for its hash.
constexpr std::string_view kForgottenText = "(forgotten)";

// A verb keeps its names while the object has a verb with the same, since they tell nothing more.
std::string names_to_keep(Database& database, Statement& find_verb, const Entry& entry) {
  std::string names = verb_names_in(database, entry.old.columns());
  const bool is_present = find_verb.with(entry.key[0], names).step();
  find_verb.reset();
  return is_present ? names : std::string(kForgottenText);
}

OwnedRow blanked_row(Database& database, Statement& find_verb, const Entry& entry) {
  if (entry.table == Table::Tasks || entry.table == Table::Records) {
    return {};
  }
  std::vector<Column> columns(entry.old.columns().begin(), entry.old.columns().end() - 1);
  const std::size_t nodes_at = columns.size() - 1;
  std::string names;
  if (entry.table == Table::Objects) {
    columns[1] = kForgottenText;
  } else if (entry.table == Table::Verbs) {
    names = names_to_keep(database, find_verb, entry);
    columns[2] = names;
    columns[nodes_at - 1] = std::string_view();
  } else {
    columns[nodes_at - 2] = type_code(Type::Str);
    columns[nodes_at - 1] = kForgottenText;
  }
  columns[nodes_at] = {};
  ByteWriter scratch;
  columns.emplace_back(checksum_of(columns, scratch));
  return OwnedRow(columns);
}

}  // namespace

void blank_entries(Database& database, const std::set<Int>& ids) {
  Statement find(database, std::string(kSelectEntries) + "WHERE id = ?");
  Statement find_verb(database, "SELECT 1 FROM verbs WHERE object = ? AND names = ?");
  Statement put(database,
                "UPDATE history SET old = ?, size = ?, nodes = NULL, forgotten = 1 WHERE id = ?");
  Statement resize_moment(database,
                          "UPDATE moments SET size = max(size + ?, 0) "
                          "WHERE first = (SELECT max(first) FROM moments WHERE first <= ?)");
  for (const Int id : ids) {
    find.with(id).step();
    Entry entry = read_entry(database, find);
    find.reset();
    entry.old = blanked_row(database, find_verb, entry);
    const Int size = size_of_entry(entry);
    put.run(entry.existed() ? Blob{entry.old.bytes()} : Column(), size, id);
    resize_moment.run(size - entry.size, id);
  }
}

// The rows of tasks that have ended are of the past too.
void discard_history(Database& database, Milliseconds now) {
  Statement(database, R"sql(
    UPDATE history_state SET since = ?1, verbs_since = ?1,
      next_entry = max(next_entry, (SELECT ifnull(max(id), 0) + 1 FROM history)))sql")
      .run(std::max(now, read_extent(database).newest));
  database.execute(R"sql(
    DELETE FROM history;
    DELETE FROM moments;
    DELETE FROM tasks WHERE id IN (
      SELECT ended.value FROM ended_tasks, json_each(ids) AS ended
      JOIN tasks ON tasks.id = ended.value WHERE tasks.serial < ended_tasks.serial);
    DELETE FROM ended_tasks)sql");
}

}  // namespace mood
