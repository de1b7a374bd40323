// Carries out a group's steps on the tables.
#pragma once

#include <array>
#include <functional>
#include <memory>
#include <vector>

#include "db/store/rows/ended_tasks.h"
#include "db/store/rows/group.h"
#include "db/store/rows/node_uses.h"
#include "db/store/rows/row_keeper.h"

namespace mood {

class Tables {
 public:
  // If there is a keeper, it is told of each change.
  explicit Tables(Database& database, RowKeeper* keeper = nullptr);
  ~Tables();

  // Writes the whole group in one SQLite transaction, and sweeps up some garbage. Returns the ids
  // of the nodes that the world has ceased to use. After a StoreError nothing has changed, and the
  // group may be tried again. `begun`, if it is given, is called first within the transaction.
  std::vector<Int> commit(const Group& group, const std::function<void()>& begun = {});
  // The same, within a transaction that the caller has begun.
  std::vector<Int> write(const Group& group);

  bool has_garbage() const { return has_garbage_; }
  // Call it after the tables have been changed by other means.
  void look_for_garbage();

 private:
  class OneTable;

  void take(const GroupStep& step);

  Database& database_;
  RowKeeper* keeper_;
  NodeUses uses_;
  EndedTasks ended_tasks_;
  std::array<std::unique_ptr<OneTable>, kTableCount> tables_;
  Statement begin_;
  Statement commit_;
  bool has_garbage_ = false;
};

}  // namespace mood
