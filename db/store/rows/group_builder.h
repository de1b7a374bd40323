// Turns the present state of the world and the scheduler into a group's steps.
#pragma once

#include <vector>

#include "db/journal/changes.h"
#include "db/loading/whole_world.h"
#include "db/store/rows/cell_writer.h"
#include "db/store/rows/task_source.h"

namespace mood {

// What the groups of one file have in common. Only the thread that builds them uses it.
struct GroupContext {
  std::filesystem::path folder;  // Where a large group waits.
  NodeIndex nodes;
  Int last_task_serial = 0;  // See ended_tasks.h.
};

// It reads Values, so it must run on the thread that owns the world. Each builder makes one group.
class GroupBuilder : public TaskChanges {
 public:
  GroupBuilder(World& world, GroupContext& context)
      : world_(world), context_(context), group_(context.folder), cells_(context.nodes, group_) {}

  // Adds the rows that the journal says are out of date.
  void add_changes(Changes changes);
  // Adds all the rows of an object. The tables must have none for it by the time they are written.
  void add_object(const Object& object);
  void add_waif(const Waif& waif);
  void add_string_mode();
  void add_dialect(const Dialect& dialect);
  void add_max_object();
  // If `connection` is empty, the row is deleted.
  void add_connection(Int id, const std::optional<FormerConnection>& connection);
  void add_note(std::string_view name, const Value& value);

  void put_record(const StoredRecord& record) override;
  void put_task(const StoredTask& task) override { add_task(task, task.sequence); }
  void add_task(const StoredTask& task, Int sequence);
  void erase_record(std::string_view kind, Int id) override;
  void erase_task(Int id) override { ended_tasks_.push_back(id); }

  // For a caller that makes rows of its own.
  Group& group() { return group_; }
  CellWriter& cells() { return cells_; }

  Group finish();

 private:
  void credit(const Changes& changes, AuthorId id);
  void erase_object(Int key);
  void erase_former_slots(std::uint64_t id, const Waif* waif);
  void add_change(const DirtyRow& row, const Object& object);
  void add_head(Action action, const Object& object);
  void add_definition(Action action, const Object& object, std::size_t index);
  void add_verb(Action action, const Object& object, std::size_t index);
  void add_slot(Action action, const Object& object, Symbol name);
  void add_meta(std::string_view name, const Value& value);
  void add_ended_tasks();

  World& world_;
  GroupContext& context_;
  Group group_;
  CellWriter cells_;
  AuthorId credited_ = 0;
  std::vector<Int> ended_tasks_;  // Those for which no step has been added yet.
};

}  // namespace mood
