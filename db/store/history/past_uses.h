// Counts the uses that the past has for nodes, and deletes retired nodes that have none.
#pragma once

#include <cstddef>
#include <string_view>

#include "db/store/sql/database.h"

namespace mood {

// A node's *past uses* are the entries and the retired nodes that list it. They are counted apart
// from its uses in the world (db/store/rows/node_uses.h). When it loses the last of those, a node
// that has past uses is retired rather than deleted, and only then counts towards the history's
// size. The world never takes a retired node back.
class PastUses {
 public:
  explicit PastUses(Database& database);

  // Each changes by one the past uses of every node that a `nodes` column lists.
  void acquire(std::string_view id_list);
  void release(std::string_view id_list);
  // Is given what RowKeeper::keeps_node() is. Retires the node and returns its size, or returns 0
  // if it has no past use.
  Int retire(Int id, std::string_view uses, Int bytes);
  // Deletes one retired node that has no use, and returns its size, or 0 if there is none.
  Int delete_unused();

 private:
  Database& database_;
  Statement add_use_;
  Statement take_use_;
  Statement unlist_;
  Statement retire_;
  Statement find_unused_;
  Statement erase_uses_;
  Statement erase_node_;
};

// A query for the ids of the retired nodes.
constexpr const char* kRetiredNodesQuery = "SELECT id FROM past_uses WHERE size NOT NULL";
// Like node_uses_query(), for past uses.
std::string past_uses_query();

}  // namespace mood
