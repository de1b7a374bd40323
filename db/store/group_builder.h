// Turns the world's and the scheduler's present state into a group's rows, on their thread.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "db/journal/journal.h"
#include "db/loading/whole_world.h"
#include "db/store/bytes.h"
#include "db/store/group.h"
#include "db/store/task_codec.h"
#include "db/store/task_source.h"

namespace mood {

class GroupBuilder : public TaskChanges, private TaskSharing {
 public:
  explicit GroupBuilder(World& world) : world_(world) {}

  void add_changes(const Changes& changes);
  // All the rows of an object that has none yet.
  void add_object(const Object& object);
  void add_waif(const Waif& waif);
  void add_string_mode();
  void add_max_object();
  // Without `connection`, the row goes.
  void add_connection(Int id, const std::optional<FormerConnection>& connection);
  void add_note(std::string_view name, const Value& value);

  void put_record(const StoredRecord& record) override;
  void put_task(const StoredTask& task) override { add_task(task, task.sequence); }
  void add_task(const StoredTask& task, Int sequence);
  void erase_record(std::string_view kind, Int id) override;
  void erase_task(Int id) override;

  std::size_t text_bytes() const { return group_.text_bytes; }
  // Leaves the builder empty.
  Group take();

 private:
  struct LargeValue {
    Value block;
    Cell cell;
  };

  void add_object_changes(Int key, Object* object, const ObjectChanges& changes);
  void add_head(Int key, const Object& object);
  void add_definitions(Int key, const Object& object);
  void add_verb(Int key, const Object& object, std::size_t index);
  void add_slot(Int key, Symbol name, const Slot* slot);

  void add_meta(std::string name, const Value& value);
  void encode_shared_values();

  Cell whole_cell(const Value& value, Sharing* sharing);
  Cell shared_cell(const Value& value);
  // One that may be Form::Large.
  Cell cell(const Value& value);

  std::size_t share(const Value& block) override;
  bool is_thrifty() const override;
  std::size_t share_names(const StoredFrame& frame) override;
  std::uint32_t shared_index(const Value& block);

  World& world_;
  Group group_;
  ByteWriter value_bytes_;
  ByteWriter task_bytes_;
  // What the group has met already. Each block is held, so that its address is not reused.
  std::unordered_map<const Counted*, LargeValue> large_;
  std::unordered_map<const Counted*, std::uint32_t> shared_indexes_;
  std::vector<Value> shared_blocks_;
  std::unordered_map<const Counted*, Value> names_by_source_;
  SharedIndexes shared_by_row_;
};

}  // namespace mood
