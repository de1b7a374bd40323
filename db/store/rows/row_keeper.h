// What the tables tell whoever keeps their past, as they are written.
#pragma once

#include <cstddef>
#include <span>

#include "db/store/rows/layout.h"

namespace mood {

// Every call but group_failed() is made within the group's transaction, and may throw StoreError.
class RowKeeper {
 public:
  virtual ~RowKeeper() = default;

  virtual void begin_group() = 0;
  // Gives the columns of an Action::Credit, which hold for the changes that follow.
  virtual void credit(std::span<const Column> author) = 0;
  // The row with this key, if there is one, is about to be replaced by `next`, or erased if that is
  // empty. It is not called for nodes.
  virtual void before_change(Table table, std::span<const Column> key,
                             std::span<const Column> next) = 0;
  // The world has no use left for this node. Returns true if its row must stay all the same.
  virtual bool keeps_node(Int id, std::string_view uses, Int bytes) = 0;
  virtual void end_group(std::size_t step_count) = 0;
  // The group's transaction has been rolled back.
  virtual void group_failed() noexcept = 0;
};

}  // namespace mood
