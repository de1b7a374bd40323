#include "db/store/history/past_uses.h"

#include <string>

#include "db/store/history/entry.h"
#include "db/store/sql/id_list.h"

namespace mood {

PastUses::PastUses(Database& database)
    : database_(database),
      add_use_(
          database,
          "INSERT INTO past_uses VALUES (?, 1, NULL) ON CONFLICT DO UPDATE SET uses = uses + 1"),
      take_use_(database, "UPDATE past_uses SET uses = max(uses - 1, 0) WHERE id = ?"),
      unlist_(database, "DELETE FROM past_uses WHERE id = ? AND uses = 0 AND size ISNULL"),
      retire_(database, "UPDATE past_uses SET size = ? WHERE id = ?"),
      find_unused_(database,
                   "SELECT id, size, nodes.nodes FROM past_uses LEFT JOIN nodes USING (id) "
                   "WHERE uses = 0 AND size NOT NULL LIMIT 1"),
      erase_uses_(database, "DELETE FROM past_uses WHERE id = ?"),
      erase_node_(database, "DELETE FROM nodes WHERE id = ?") {}

void PastUses::acquire(std::string_view id_list) {
  for (const Int id : parse_id_list(id_list)) {
    add_use_.run(id);
  }
}

void PastUses::release(std::string_view id_list) {
  for (const Int id : parse_id_list(id_list)) {
    take_use_.run(id);
    unlist_.run(id);
  }
}

Int PastUses::retire(Int id, std::string_view uses, Int bytes) {
  const Int size = size_of_node(uses, bytes);
  retire_.run(size, id);
  if (database_.changed_rows() == 0) {
    return 0;
  }
  acquire(uses);
  return size;
}

Int PastUses::delete_unused() {
  if (!find_unused_.with().step()) {
    return 0;
  }
  const Int id = find_unused_.integer(0);
  const Int size = find_unused_.integer(1);
  const std::string uses(find_unused_.bytes(2));
  find_unused_.reset();
  erase_uses_.run(id);
  erase_node_.run(id);
  release(uses);
  return size;
}

std::string past_uses_query() {
  return std::string(R"sql(
    SELECT id, sum(counted) AS counted, sum(found) AS found FROM (
      SELECT id, uses AS counted, 0 AS found FROM past_uses
      UNION ALL SELECT used.value, 0, 1 FROM history, json_each(history.nodes) AS used
        WHERE history.nodes NOT NULL
      UNION ALL SELECT used.value, 0, 1 FROM nodes, json_each(nodes.nodes) AS used
        WHERE nodes.nodes NOT NULL AND nodes.id IN ()sql") +
         kRetiredNodesQuery + ")) GROUP BY id";
}

}  // namespace mood
