#include "db/store/rows/group_builder.h"

#include <algorithm>

#include "db/diagnostics/invariant.h"
#include "db/loading/world_reader.h"
#include "db/store/rows/storable.h"
#include "db/store/sql/id_list.h"
#include "db/world/properties.h"
#include "db/world/verbs.h"
#include "db/world/waifs.h"

namespace mood {

namespace {

// A column that names a verb only for people to read has no name that is longer than this.
constexpr std::size_t kLongestVerbColumn = 256;
// If more tasks than this end together, their rows are left as garbage, and only their ids stored.
constexpr std::size_t kMostTasksErased = 40'000;
constexpr std::size_t kEndedTasksPerRow = 1000;

template <typename Enum, std::size_t Count>
std::string_view spelled(Enum value, const std::array<std::string_view, Count>& names) {
  return names.at(static_cast<std::size_t>(value));
}

// A name that is too long is left out rather than cut, which could split a character.
std::string_view first_name_of(const VerbTitle& verb) {
  const std::string_view name = verb.names.view().substr(0, verb.names.view().find(' '));
  return name.size() <= kLongestVerbColumn ? name : "";
}

std::string parent_list(const List& parents) {
  std::vector<Int> numbers;
  for (const Value& parent : parents) {
    numbers.push_back(number(parent.as_obj()));
  }
  return format_id_list(numbers);
}

}  // namespace

void GroupBuilder::add_changes(Changes changes) {
  if (changes.max_object) {
    add_max_object();
  }
  std::optional<Int> whole_key;  // The latest object that has had all its rows added.
  for (const DirtyRow& row : changes.rows()) {
    credit(changes, row.author);
    if (row.kind == DirtyRow::Kind::Vacated) {
      erase_object(row.key);
      continue;
    }
    const Object* object = row.key >= 0
                               ? world_.find(ObjId{row.key})
                               : find_anonymous(world_, static_cast<std::uint64_t>(-row.key));
    if (object != nullptr && row.key != whole_key) {
      add_change(row, *object);
      whole_key = row.kind == DirtyRow::Kind::Whole ? std::optional(row.key) : std::nullopt;
    }
  }
  for (const auto& [id, author] : changes.waifs) {
    credit(changes, author);
    const Waif* waif = find_waif(world_, id);
    erase_former_slots(id, waif);
    if (waif != nullptr) {
      add_waif(*waif);
    } else {
      group_.add(Action::Erase, Table::Waifs, {id});
    }
  }
  credit(changes, 0);
}

void GroupBuilder::credit(const Changes& changes, AuthorId id) {
  if (std::exchange(credited_, id) == id) {
    return;
  }
  if (id == 0) {
    group_.add(Action::Credit, Table::Meta, {});
    return;
  }
  const Author& author = changes.authors.at(id - 1);
  group_.add(Action::Credit, Table::Meta,
             {author.player, author.programmer, author.verb.definer, first_name_of(author.verb),
              author.root.definer, first_name_of(author.root)});
}

// The head goes last, as it came first, so an object never has rows but no head.
void GroupBuilder::erase_object(Int key) {
  for (const Table table : {Table::Properties, Table::Verbs, Table::Slots}) {
    group_.add(Action::EraseAll, table, {key});
  }
  group_.add(Action::Erase, Table::Objects, {key});
}

void GroupBuilder::erase_former_slots(std::uint64_t id, const Waif* waif) {
  std::vector<Column> columns{id};
  if (waif != nullptr) {
    for (const WaifProperty& property : waif->properties) {
      columns.emplace_back(property.name.view());
    }
  }
  group_.add(Action::EraseAll, Table::WaifSlots, columns);
}

void GroupBuilder::add_change(const DirtyRow& row, const Object& object) {
  switch (row.kind) {
    case DirtyRow::Kind::Head:
      return add_head(Action::Put, object);
    case DirtyRow::Kind::Definition:
      return add_definition(Action::Put, object, row.index);
    case DirtyRow::Kind::Verb:
      return add_verb(Action::Put, object, row.index);
    case DirtyRow::Kind::Slot:
      return add_slot(Action::Put, object, static_cast<Symbol>(row.index));
    default:
      return add_object(object);
  }
}

void GroupBuilder::add_object(const Object& object) {
  add_head(Action::Add, object);
  for (std::size_t index = 0; index < definitions_of(object).size(); ++index) {
    add_definition(Action::Add, object, index);
  }
  for (std::size_t index = 0; index < verbs_of(object).size(); ++index) {
    add_verb(Action::Add, object, index);
  }
  for (const Slot& slot : object.slots) {
    add_slot(Action::Add, object, slot.name);
  }
}

void GroupBuilder::add_head(Action action, const Object& object) {
  MOOD_ALWAYS_ASSERT(has_storable_head(world_, object));
  const bool has_list = object.parents.is(Type::List);
  const std::string parents = has_list ? parent_list(object.parents.as_list()) : "";
  const LastMove& move = object.last_move;
  const bool has_moved = move.kind == LastMove::Kind::Known;
  group_.add(action, Table::Objects,
             {key_of(object), cells_.name(object.name), object.flags, object.owner,
              object.inheriting_owner, object.location,
              has_list ? Column(parents) : object.parents.as_obj(), object.child_rank,
              object.content_rank, object.player_rank,
              move.kind == LastMove::Kind::Never ? Column() : (has_moved ? move.time : 0),
              has_moved ? move.source : Column(), cells_.nodes()});
}

void GroupBuilder::add_definition(Action action, const Object& object, std::size_t index) {
  if (index >= definitions_of(object).size()) {
    group_.add(Action::Erase, Table::Properties, {key_of(object), index + 1});
    return;
  }
  const PropertyDefinition& definition = definitions_of(object)[index];
  MOOD_ALWAYS_ASSERT(is_storable(object, definition));
  group_.add(action, Table::Properties, {key_of(object), index + 1, definition.name.view()});
}

void GroupBuilder::add_verb(Action action, const Object& object, std::size_t index) {
  if (index >= verbs_of(object).size()) {
    group_.add(Action::Erase, Table::Verbs, {key_of(object), index + 1});
    return;
  }
  const Verb& verb = verbs_of(object)[index];
  MOOD_ALWAYS_ASSERT(is_storable(verb));
  group_.add(
      action, Table::Verbs,
      {key_of(object), index + 1, cells_.name(verb.names), verb.owner, verb.perms,
       spelled(verb.direct, kArgumentSpecNames), verb.preposition,
       spelled(verb.indirect, kArgumentSpecNames), cells_.source(verb.source), cells_.nodes()});
}

void GroupBuilder::add_slot(Action action, const Object& object, Symbol name) {
  const std::string_view spelling = world_.symbols().name(name);
  const Slot* slot = object.own_slot(name);
  if (slot == nullptr) {
    group_.add(Action::Erase, Table::Slots, {key_of(object), spelling});
    return;
  }
  // While this flag is set, the interpreter overwrites the slot without telling the journal, so
  // later changes would never be stored.
  MOOD_ALWAYS_ASSERT(!slot->journaled);
  // An imported task can hold a blank and assign it to a property. The loader would refuse such a
  // slot, so 0 is stored instead.
  const bool is_unloadable =
      slot->value.is(Type::None) || (slot->value.is(Type::Clear) && slot->defined_here);
  const Value zero;
  const Value& value = is_unloadable ? zero : slot->value;
  group_.add(action, Table::Slots,
             {key_of(object), spelling, slot->owner, slot->perms, type_code(value.type()),
              cells_.value(value), cells_.nodes()});
}

void GroupBuilder::add_waif(const Waif& waif) {
  group_.add(Action::Put, Table::Waifs, {waif.id, waif.class_id, waif.owner, is_finalized(waif)});
  for (const auto& [name, value] : waif.properties) {
    group_.add(
        Action::Put, Table::WaifSlots,
        {waif.id, name.view(), type_code(value.type()), cells_.value(value), cells_.nodes()});
  }
}

void GroupBuilder::add_string_mode() {
  add_meta(kStringModeName, spelled(world_.text().mode(), kStringModeNames));
}

void GroupBuilder::add_dialect(const Dialect& dialect) {
  add_meta(kDialectName, name_of(dialect));
}

void GroupBuilder::add_max_object() {
  add_meta(kMaxObjectName, world_.max_object());
}

void GroupBuilder::add_connection(Int id, const std::optional<FormerConnection>& connection) {
  if (connection) {
    group_.add(Action::Put, Table::Connections, {id, connection->player, connection->listener});
  } else {
    group_.add(Action::Erase, Table::Connections, {id});
  }
}

void GroupBuilder::add_note(std::string_view name, const Value& value) {
  add_meta(std::string(kNotePrefix).append(name), value);
}

void GroupBuilder::add_meta(std::string_view name, const Value& value) {
  ValueEncoder encoder;
  group_.add(Action::Put, Table::Meta,
             {name, type_code(value.type()), inline_column(value, encoder)});
}

void GroupBuilder::put_record(const StoredRecord& record) {
  group_.add(Action::Put, Table::Records,
             {record.id, record.kind, type_code(record.value.type()), cells_.value(record.value),
              cells_.nodes()});
}

void GroupBuilder::erase_record(std::string_view kind, Int id) {
  group_.add(Action::Erase, Table::Records, {id, kind});
}

void GroupBuilder::add_task(const StoredTask& task, Int sequence) {
  MOOD_ALWAYS_ASSERT(is_storable(task));
  add_ended_tasks();
  Column programmer;
  Column verb;
  if (!task.frames.empty()) {
    const StoredFrame& frame = task.frames.back();
    programmer = frame.programmer;
    verb = frame.verb.view().size() <= kLongestVerbColumn ? frame.verb.view() : Column();
  }
  group_.add(Action::Add, Table::Tasks,
             {task.id, ++context_.last_task_serial, spelled(task.state, kTaskStateNames), task.due,
              sequence, programmer, verb, cells_.task_source(task), cells_.task_body(task),
              cells_.nodes()});
}

void GroupBuilder::add_ended_tasks() {
  std::span<const Int> ids = ended_tasks_;
  if (ids.size() <= kMostTasksErased) {
    for (const Int id : std::exchange(ids, {})) {
      group_.add(Action::Erase, Table::Tasks, {id});
    }
  }
  while (!ids.empty()) {
    const std::size_t count = std::min(ids.size(), kEndedTasksPerRow);
    group_.add(Action::Add, Table::EndedTasks,
               {++context_.last_task_serial, format_id_list(ids.first(count))});
    ids = ids.subspan(count);
  }
  ended_tasks_.clear();
}

Group GroupBuilder::finish() {
  add_ended_tasks();
  return std::move(group_);
}

}  // namespace mood
