// Writes all of a world into empty tables.
#pragma once

#include <cstdint>
#include <optional>

#include "db/store/rows/group_builder.h"
#include "db/store/rows/tables.h"

namespace mood {

// It writes many groups, each small enough to stay in memory. Call add_world() first, then add
// whatever else the file is to hold, and then finish(). Each function may throw StoreError.
class WholeWriter final : public TaskSink {
 public:
  // `task_count` is only for the progress. Afterwards, `context` describes the tables.
  WholeWriter(Database& database, GroupContext& context, World& world, std::size_t task_count,
              Progress progress);

  void add_world();
  void put_task(const StoredTask& task) override { add_task(task, task.sequence); }
  void add_task(const StoredTask& task, Int sequence);
  void put_record(const StoredRecord& record) override;
  void add_connection(Int id, const FormerConnection& connection);
  void add_note(std::string_view name, const Value& value);
  void finish() { write_group(); }

 private:
  GroupBuilder& rows();
  void advance();
  void write_group();

  Tables tables_;
  GroupContext& context_;
  World& world_;
  std::optional<GroupBuilder> rows_;
  Progress progress_;
  std::uint64_t done_ = 0;
  std::uint64_t total_;
};

}  // namespace mood
