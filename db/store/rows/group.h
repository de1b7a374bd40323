// The changes of one group commit, as plain bytes.
//
// This folder turns a world's state into rows, and puts them into the tables (layout.h). On the
// scheduler's thread, group_builder.h lists a group's *steps*, each of which writes or erases rows.
// cell_writer.h gives it the columns for MOO values, and storable.h checks what it is about to
// store. A group holds no Value, whose reference count is not atomic, so it can cross to the
// writer's thread. There tables.h carries the steps out. A large group waits in a file (spool.h),
// so that a commit needs only a few megabytes of memory.
//
// A row *uses* the nodes that it lists, and a node goes when it has no use left (node_uses.h).
// Deleting a great many rows at once would hold up everyone's output, so some may be left behind as
// *garbage*, which later groups *sweep* up: nodes that have no use, and the rows of tasks that have
// ended (ended_tasks.h). Each row has a checksum (row_codec.h).
#pragma once

#include <cstddef>
#include <functional>
#include <initializer_list>
#include <memory>
#include <span>

#include "db/store/codec/bytes.h"
#include "db/store/rows/layout.h"
#include "db/store/rows/spool.h"

namespace mood {

enum class Action : std::uint8_t {
  // These two write a row in place of any with the same key. Add is quicker if there is none. It is
  // also quicker in `tasks`, where a replacement makes SQLite copy the pages in case it fails.
  Add,
  Put,
  Erase,  // Deletes the row with this key, if there is one.
  // Deletes the rows whose first column is this, but for those whose name follows in the step.
  EraseAll,
  // Says who made the changes that follow, with the columns that GroupBuilder::credit() gives, or
  // with none if no task did. It is not counted as a step.
  Credit,
};

struct GroupStep {
  Action action = Action::Put;
  Table table = Table::Meta;
  std::span<const Column> columns;  // A row that is written ends with its checksum.
};

class Group {
 public:
  static constexpr std::size_t kHugeBytes = std::size_t{16} * 1024 * 1024;

  // If the group grows large, it waits in this folder, whose path must outlive the group.
  explicit Group(const std::filesystem::path& folder) : folder_(&folder) {}

  // To write a row, give the columns of its table's Layout. Otherwise give only what is asked for.
  void add(Action action, Table table, std::span<const Column> columns);
  void add(Action action, Table table, std::initializer_list<Column> columns) {
    add(action, table, std::span(columns.begin(), columns.size()));
  }

  std::size_t step_count() const { return step_count_; }
  std::size_t bytes() const { return spooled_bytes_ + latest_.size(); }
  // Whether writing it will take long enough for players to notice.
  bool is_huge() const { return bytes() >= kHugeBytes; }
  // Gives each step in order, as often as it is called. Throws StoreError.
  void for_each(const std::function<void(const GroupStep&)>& visit) const;

 private:
  const std::filesystem::path* folder_;
  std::unique_ptr<Spool> spool_;  // The earlier steps, if there are many.
  ByteWriter latest_;
  std::size_t spooled_bytes_ = 0;
  std::size_t step_count_ = 0;
};

}  // namespace mood
