// Counts the uses of each node, and deletes those that have none.
#pragma once

#include <functional>
#include <map>
#include <string_view>
#include <vector>

#include "db/store/sql/database.h"

namespace mood {

// Nearly every node has one use, so the table `node_uses` lists only those that do not. The changes
// that a group makes are gathered and applied together, since most of them cancel out: an edit's
// new inner nodes use almost the same children as those that they replace.
class NodeUses {
 public:
  // Is offered each node that has no use left, as RowKeeper::keeps_node() is.
  using Reprieve = std::function<bool(Int id, std::string_view uses, Int bytes)>;

  explicit NodeUses(Database& database);

  // Forgets what a group that failed had gathered.
  void begin() { changes_.clear(); }
  // Call it for each node that is written.
  void note_new(Int id) { change(id, -1); }
  // Each changes by one the uses of every node that a `nodes` column lists.
  void acquire(std::string_view id_list);
  void release(std::string_view id_list);
  // Has settle() look again at up to `count` nodes that were left as garbage.
  void recall_garbage(std::size_t count);

  // Applies the changes, and deletes up to `budget` unused nodes, whose ids it adds to `deleted`.
  // One that is reprieved counts as deleted, but keeps its row. Returns false if it left any as
  // garbage.
  bool settle(std::size_t budget, std::vector<Int>& deleted, const Reprieve& reprieve);

  bool has_garbage();

 private:
  void change(Int id, Int uses);

  std::map<Int, Int> changes_;
  Statement find_uses_;
  Statement put_uses_;
  Statement erase_uses_;
  Statement find_garbage_;
  Statement find_node_;
  Statement erase_node_;
};

// A query that gives the `id` of each node that exists or is used, with the uses that are `counted`
// for it and those that are `found` in the rows. It leaves out the nodes whose ids the
// query `ignored` gives, if there is one.
std::string node_uses_query(const std::string& ignored = "");
// Counts every node's uses afresh, as is needed after rows have been copied or deleted by hand.
void recount_node_uses(Database& database);

}  // namespace mood
