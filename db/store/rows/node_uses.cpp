#include "db/store/rows/node_uses.h"

#include <algorithm>

#include "db/store/rows/layout.h"
#include "db/store/sql/id_list.h"

namespace mood {

NodeUses::NodeUses(Database& database)
    : find_uses_(database, "SELECT uses FROM node_uses WHERE id = ?"),
      put_uses_(database, "REPLACE INTO node_uses VALUES (?, ?)"),
      erase_uses_(database, "DELETE FROM node_uses WHERE id = ?"),
      find_garbage_(database, "SELECT id FROM node_uses WHERE uses = 0 LIMIT ?"),
      find_node_(database, "SELECT nodes, length(bytes) FROM nodes WHERE id = ?"),
      erase_node_(database, "DELETE FROM nodes WHERE id = ?") {}

void NodeUses::change(Int id, Int uses) {
  const auto entry = changes_.try_emplace(id, 0).first;
  entry->second += uses;
  if (entry->second == 0) {
    changes_.erase(entry);
  }
}

void NodeUses::acquire(std::string_view id_list) {
  for (const Int id : parse_id_list(id_list)) {
    change(id, 1);
  }
}

void NodeUses::release(std::string_view id_list) {
  for (const Int id : parse_id_list(id_list)) {
    change(id, -1);
  }
}

void NodeUses::recall_garbage(std::size_t count) {
  for (find_garbage_.with(count); find_garbage_.step();) {
    changes_.try_emplace(find_garbage_.integer(0), 0);
  }
}

bool NodeUses::has_garbage() {
  const bool found = find_garbage_.with(1).step();
  find_garbage_.reset();
  return found;
}

// Deleting a node releases those that it uses, which have lower ids. Going from the highest id down
// therefore reaches each node only after every change to its count is known.
bool NodeUses::settle(std::size_t budget, std::vector<Int>& deleted, const Reprieve& reprieve) {
  bool is_clean = true;
  while (!changes_.empty()) {
    const auto [id, change] = *changes_.rbegin();
    changes_.erase(id);
    const bool is_listed = find_uses_.with(id).step();
    const Int uses = change + (is_listed ? find_uses_.integer(0) : 1);
    find_uses_.reset();
    if (uses <= 0 && budget > 0) {
      --budget;
      bool stays = false;
      if (find_node_.with(id).step()) {
        release(find_node_.bytes(0));
        stays = reprieve && reprieve(id, find_node_.bytes(0), find_node_.integer(1));
      }
      find_node_.reset();
      if (!stays) {
        erase_node_.run(id);
      }
      deleted.push_back(id);
    } else if (uses != 1) {
      put_uses_.run(id, std::max<Int>(uses, 0));
      is_clean = is_clean && uses > 0;
      continue;
    }
    if (is_listed) {
      erase_uses_.run(id);
    }
  }
  return is_clean;
}

std::string node_uses_query(const std::string& ignored) {
  const std::string nodes = "(SELECT id, nodes FROM nodes WHERE id NOT IN (" + ignored + "))";
  std::string rows = "SELECT id, ifnull(uses, 1) AS counted, 0 AS found FROM " + nodes +
                     " LEFT JOIN node_uses USING (id)";
  for (std::size_t table = 0; table < kTableCount; ++table) {
    if (const Layout& layout = layout_of(static_cast<Table>(table)); layout.uses_nodes()) {
      rows += " UNION ALL SELECT used.value, 0, 1 FROM " +
              (static_cast<Table>(table) == Table::Nodes ? nodes : layout.name) +
              " AS user, json_each(user.nodes) AS used WHERE user.nodes NOT NULL";
    }
  }
  return "SELECT id, sum(counted) AS counted, sum(found) AS found FROM (" + rows + ") GROUP BY id";
}

void recount_node_uses(Database& database) {
  database.execute("DELETE FROM node_uses; INSERT INTO node_uses SELECT id, found FROM (" +
                   node_uses_query() + ") WHERE found != 1");
}

}  // namespace mood
