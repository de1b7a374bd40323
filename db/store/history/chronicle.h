// Keeps one file's history as its groups are written.
#pragma once

#include "db/store/history/moment_clock.h"
#include "db/store/history/pruner.h"
#include "db/store/rows/row_keeper.h"

namespace mood {

// It belongs to whichever thread may use the database.
class Chronicle final : public RowKeeper {
 public:
  explicit Chronicle(Database& database);

  const HistoryExtent& extent() const { return ledger_.extent(); }
  // When a write would next have something to do besides its group, under these limits.
  Milliseconds due_at(HistoryLimits limits, Int room) const;
  // Call it with every tick before its group is written, and also if there is nothing to write.
  void set_tick(const Tick& tick);

  void begin_group() override;
  void credit(std::span<const Column> author) override { recorder_.credit(author); }
  void before_change(Table table, std::span<const Column> key,
                     std::span<const Column> next) override;
  bool keeps_node(Int id, std::string_view uses, Int bytes) override;
  void end_group(std::size_t step_count) override;
  void group_failed() noexcept override { is_out_of_date_ = true; }

  // Call it when the tables have been changed by other means than a group.
  void reload();

 private:
  void adopt_limits();

  Ledger ledger_;
  Recorder recorder_;
  Pruner pruner_;
  Tick tick_;
  bool is_out_of_date_ = false;
  // The size that pruning could not get below, although there was too little room for it.
  Int stuck_at_ = -1;
};

}  // namespace mood
