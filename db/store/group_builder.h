// Turns the present state of the world and the scheduler into a group's rows.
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

// It reads Values, so it must run on the thread that owns the world.
class GroupBuilder : public TaskChanges, private TaskSharing {
 public:
  explicit GroupBuilder(World& world) : world_(world) {}

  // Adds the rows that the journal says are out of date.
  void add_changes(const Changes& changes);
  // Adds all the rows of an object. The tables must have none for it by the time they are written.
  void add_object(const Object& object);
  void add_waif(const Waif& waif);
  void add_string_mode();
  void add_max_object();
  // If `connection` is empty, the row is deleted.
  void add_connection(Int id, const std::optional<FormerConnection>& connection);
  void add_note(std::string_view name, const Value& value);

  void put_record(const StoredRecord& record) override;
  void put_task(const StoredTask& task) override { add_task(task, task.sequence); }
  void add_task(const StoredTask& task, Int sequence);
  void erase_record(std::string_view kind, Int id) override;
  void erase_task(Int id) override;

  std::size_t text_bytes() const { return group_.text_bytes; }
  // Returns the finished group, and leaves the builder empty.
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

  // A cell that holds the value itself, never in pieces. Parts of it may go to `sharing`.
  Cell whole_cell(const Value& value, Sharing* sharing);
  // A cell that only refers to the value, which becomes a shared value.
  Cell shared_cell(const Value& value);
  // Chooses how to store a value: whole, as a shared value, or in pieces (Form::Large).
  Cell cell(const Value& value);

  std::size_t share(const Value& block) override;
  bool is_thrifty() const override;
  std::size_t share_names(const StoredFrame& frame) override;
  // The value's index in Group::shared_values, which it is given on first use.
  std::uint32_t shared_index(const Value& block);

  World& world_;
  Group group_;
  ByteWriter value_bytes_;
  ByteWriter task_bytes_;
  // The large and shared values that this group has already, by the address of their blocks. A
  // reference to each block is kept, so that its address cannot be reused.
  std::unordered_map<const Counted*, LargeValue> large_;
  std::unordered_map<const Counted*, std::uint32_t> shared_indexes_;
  std::vector<Value> shared_blocks_;
  // The latest list of variable names for each source, so that its frames share one list.
  std::unordered_map<const Counted*, Value> names_by_source_;
  SharedIndexes shared_by_row_;  // The shared values that the row being encoded has used so far.
};

}  // namespace mood
