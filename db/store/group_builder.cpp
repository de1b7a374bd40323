#include "db/store/group_builder.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "db/diagnostics/invariant.h"
#include "db/loading/world_reader.h"
#include "db/store/id_list.h"
#include "db/store/schema.h"
#include "db/store/storable.h"
#include "db/value/blank.h"
#include "db/value/list.h"
#include "db/world/properties.h"
#include "db/world/verbs.h"
#include "db/world/waifs.h"

namespace mood {
namespace {

// A value whose encoding is longer than this is stored in pieces.
constexpr std::size_t kLargestWholeBytes = std::size_t{16} * 1024;
// Each row that holds a large value lists its pieces. That list is reckoned at the value's weight
// divided by this.
constexpr std::size_t kPieceListDivisor = 1024;
// A task can put one value in any number of rows at no cost in memory, but each row of a group gets
// its own copy. Past this size a group becomes *thrifty*: it stores such values as shared values.
constexpr std::size_t kThriftyGroupBytes = std::size_t{64} * 1024 * 1024;
// A task's `verb` column is NULL if the name is longer than this.
constexpr std::size_t kLongestVerbColumn = 256;

std::optional<Int> as_column_integer(const Value& value) {
  switch (value.type()) {
    case Type::Int:
      return value.as_int();
    case Type::Obj:
      return number(value.as_obj());
    case Type::Err:
      return static_cast<Int>(value.as_error());
    case Type::Bool:
      return value.as_bool() ? 1 : 0;
    case Type::Anon:
      return static_cast<Int>(value.as_anon().id);
    case Type::Waif:
      return static_cast<Int>(value.as_waif().id);
    default:
      return std::nullopt;
  }
}

bool are_names_of(const Value& names, const StoredFrame& frame) {
  const auto is_name_of = [](const Value& name, const StoredVariable& variable) {
    return name.shares(variable.name) || name.view() == variable.name.view();
  };
  return names.is(Type::List) &&
         std::ranges::equal(names.as_list().items(), frame.variables, is_name_of);
}

}  // namespace

void GroupBuilder::add_changes(const Changes& changes) {
  if (changes.max_object) {
    add_max_object();
  }
  for (const auto& [id, parts] : changes.objects) {
    add_object_changes(number(id), world_.find(id), parts);
  }
  for (const auto& [id, parts] : changes.anonymous) {
    add_object_changes(anonymous_key(id), find_anonymous(world_, id), parts);
  }
  for (const std::uint64_t id : changes.waifs) {
    if (const Waif* waif = find_waif(world_, id)) {
      add_waif(*waif);
    } else {
      group_.waifs.push_back({.id = static_cast<Int>(id)});
    }
  }
}

void GroupBuilder::add_object_changes(Int key, Object* object, const ObjectChanges& changes) {
  if (changes.whole || object == nullptr) {
    group_.erased_objects.push_back(key);
    if (object != nullptr) {
      add_object(*object);
    }
    return;
  }
  if (changes.head) {
    add_head(key, *object);
  }
  if (changes.definitions) {
    add_definitions(key, *object);
  }
  for (const std::size_t index : changes.verbs) {
    add_verb(key, *object, index);
  }
  for (const Symbol name : changes.slots) {
    add_slot(key, name, object->own_slot(name));
  }
}

void GroupBuilder::add_object(const Object& object) {
  const Int key = object.anon != nullptr ? anonymous_key(object.anon->id) : number(object.id);
  add_head(key, object);
  if (!definitions_of(object).empty()) {
    add_definitions(key, object);
  }
  for (std::size_t index = 0; index < verbs_of(object).size(); ++index) {
    add_verb(key, object, index);
  }
  for (const Slot& slot : object.slots) {
    add_slot(key, slot.name, &slot);
  }
}

void GroupBuilder::add_head(Int key, const Object& object) {
  MOOD_ALWAYS_ASSERT(has_storable_head(world_, object));
  const ObjectHead head = head_of(object);
  ObjectRow row{.key = key,
                .name = std::string(head.name.view()),
                .flags = head.flags,
                .owner = head.owner,
                .inheriting_owner = head.inheriting_owner,
                .location = head.location,
                .child_rank = head.child_rank,
                .content_rank = head.content_rank,
                .player_rank = head.player_rank};
  if (head.parents.is(Type::List)) {
    std::vector<Int> parents;
    for (const Value& parent : head.parents.as_list()) {
      parents.push_back(number(parent.as_obj()));
    }
    row.parent_list = format_id_list(parents);
  } else {
    row.parent = head.parents.as_obj();
  }
  if (head.last_move.kind == LastMove::Kind::Known) {
    row.moved_at = head.last_move.time;
    row.moved_from = head.last_move.source;
  } else if (head.last_move.kind == LastMove::Kind::Forgotten) {
    row.moved_at = 0;
  }
  group_.text_bytes += row.name.size();
  group_.objects.push_back(std::move(row));
}

void GroupBuilder::add_definitions(Int key, const Object& object) {
  DefinitionsRow& row = group_.definitions.emplace_back();
  row.object = key;
  for (const PropertyDefinition& definition : definitions_of(object)) {
    MOOD_ALWAYS_ASSERT(is_storable(object, definition));
    row.names.emplace_back(definition.name.view());
  }
}

void GroupBuilder::add_verb(Int key, const Object& object, std::size_t index) {
  VerbRow& row = group_.verbs.emplace_back();
  row.object = key;
  row.position = static_cast<Int>(index) + 1;
  row.exists = index < verbs_of(object).size();
  if (!row.exists) {
    return;
  }
  const Verb& verb = verbs_of(object)[index];
  MOOD_ALWAYS_ASSERT(is_storable(verb));
  row.names = verb.names.view();
  row.owner = verb.owner;
  row.perms = verb.perms;
  row.direct = verb.direct;
  row.indirect = verb.indirect;
  row.preposition = verb.preposition;
  if (verb.source.is(Type::Str)) {
    group_.text_bytes += row.source.emplace(verb.source.view()).size();
  }
}

void GroupBuilder::add_slot(Int key, Symbol name, const Slot* slot) {
  CellRow row{.id = key, .name = std::string(world_.symbols().name(name))};
  if (slot != nullptr) {
    // While this flag is set, the interpreter overwrites the slot without telling the journal, so
    // later changes would never be stored.
    MOOD_ALWAYS_ASSERT(!slot->journaled);
    // An imported task can hold a blank and assign it to a property. The loader would refuse such a
    // slot, so 0 is stored instead.
    const bool is_unloadable =
        slot->value.is(Type::None) || (slot->value.is(Type::Clear) && slot->defined_here);
    row.cell = is_unloadable ? cell(0) : cell(slot->value);
    row.owner = slot->owner;
    row.perms = slot->perms;
  }
  group_.slots.push_back(std::move(row));
}

void GroupBuilder::add_waif(const Waif& waif) {
  const auto id = static_cast<Int>(waif.id);
  group_.waifs.push_back({id, true, waif.class_id, waif.owner, is_finalized(waif)});
  for (const WaifProperty& property : waif.properties) {
    group_.waif_slots.push_back({id, std::string(property.name.view()), cell(property.value)});
  }
}

void GroupBuilder::add_string_mode() {
  const auto mode = static_cast<std::size_t>(world_.text().mode());
  add_meta(std::string(kStringModeName), kStringModeNames.at(mode));
}

void GroupBuilder::add_max_object() {
  add_meta(std::string(kMaxObjectName), world_.max_object());
}

void GroupBuilder::add_connection(Int id, const std::optional<FormerConnection>& connection) {
  group_.connections.push_back(
      connection ? ConnectionRow{id, true, connection->player, connection->listener}
                 : ConnectionRow{id});
}

void GroupBuilder::add_note(std::string_view name, const Value& value) {
  add_meta(std::string(kNotePrefix).append(name), value);
}

void GroupBuilder::add_meta(std::string name, const Value& value) {
  group_.meta.emplace_back(std::move(name), whole_cell(value, nullptr));
}

void GroupBuilder::put_record(const StoredRecord& record) {
  group_.records.push_back({record.id, record.kind, cell(record.value)});
}

void GroupBuilder::erase_record(std::string_view kind, Int id) {
  group_.records.push_back({id, std::string(kind)});
}

void GroupBuilder::add_task(const StoredTask& task, Int sequence) {
  MOOD_ALWAYS_ASSERT(is_storable(task));
  encode_task_body(task_bytes_, task, *this);
  TaskRow row{.id = task.id,
              .state = task.state,
              .due = task.due,
              .sequence = sequence,
              .shared = std::exchange(shared_by_row_, {}),
              .body = task_bytes_.take()};
  if (!task.frames.empty()) {
    const StoredFrame& frame = task.frames.back();
    row.programmer = frame.programmer;
    if (frame.verb.view().size() <= kLongestVerbColumn) {
      row.verb = frame.verb.view();
    }
    row.source = shared_index(frame.source);
  }
  group_.text_bytes += row.body.size();
  group_.tasks.push_back(std::move(row));
}

void GroupBuilder::erase_task(Int id) {
  group_.tasks.push_back({.id = id});
}

Group GroupBuilder::take() {
  MOOD_ASSERT(shared_by_row_.empty());
  encode_shared_values();
  large_.clear();
  shared_indexes_.clear();
  shared_blocks_.clear();
  names_by_source_.clear();
  return std::exchange(group_, {});
}

// Encoding a shared value may share some of its parts, so `shared_blocks_` can grow during the
// loop.
void GroupBuilder::encode_shared_values() {
  while (group_.shared_values.size() < shared_blocks_.size()) {
    const Value block = shared_blocks_[group_.shared_values.size()];
    group_.shared_values.push_back(whole_cell(block, this));
  }
}

Cell GroupBuilder::whole_cell(const Value& value, Sharing* sharing) {
  Cell made{.type = value.type()};
  if (const std::optional<Int> integer = as_column_integer(value)) {
    made.form = Cell::Form::Integer;
    made.integer = *integer;
  } else if (value.is(Type::Float) && !std::isnan(value.as_float())) {  // SQLite has no NaN.
    made.form = Cell::Form::Real;
    made.real = value.as_float();
  } else if (value.is(Type::Str)) {
    made.form = Cell::Form::Text;
    made.bytes = value.view();
  } else if (!is_blank(value)) {
    made.form = Cell::Form::Blob;
    value_bytes_.reserve(value.weight());
    value_bytes_.byte(kEncodingVersion);
    encode_value(value_bytes_, value, sharing);
    made.bytes = value_bytes_.take();
    made.shared = std::exchange(shared_by_row_, {});
  }
  group_.text_bytes += made.bytes.size();
  return made;
}

Cell GroupBuilder::shared_cell(const Value& value) {
  value_bytes_.byte(kEncodingVersion);
  encode_shared(value_bytes_, 0);
  return {.type = value.type(),
          .form = Cell::Form::Blob,
          .bytes = value_bytes_.take(),
          .shared = {shared_index(value)}};
}

Cell GroupBuilder::cell(const Value& value) {
  if (is_thrifty() && may_recur(value)) {
    return shared_cell(value);
  }
  // An encoding is never longer than the value's weight.
  if (value.weight() <= kLargestWholeBytes) {
    return whole_cell(value, this);
  }
  const auto [place, is_new] = large_.try_emplace(&value.block());
  Cell& made = place->second.cell;
  if (is_new) {
    place->second = {value, whole_cell(value, this)};
    if (made.bytes.size() > kLargestWholeBytes) {
      made.form = Cell::Form::Large;
      made.integer = std::ssize(group_.large_values);
      group_.large_values.push_back(std::exchange(made.bytes, {}));
    }
  } else {
    group_.text_bytes += made.bytes.size() + (made.shared.size() * sizeof(std::uint32_t)) +
                         (value.weight() / kPieceListDivisor);
  }
  return made;
}

std::uint32_t GroupBuilder::shared_index(const Value& block) {
  const auto next = static_cast<std::uint32_t>(shared_blocks_.size());
  const auto [place, is_new] = shared_indexes_.try_emplace(&block.block(), next);
  if (is_new) {
    shared_blocks_.push_back(block);
  }
  return place->second;
}

std::size_t GroupBuilder::share(const Value& block) {
  shared_by_row_.push_back(shared_index(block));
  return shared_by_row_.size() - 1;
}

bool GroupBuilder::is_thrifty() const {
  return group_.text_bytes > kThriftyGroupBytes;
}

std::size_t GroupBuilder::share_names(const StoredFrame& frame) {
  Value& names = names_by_source_[&frame.source.block()];
  if (!are_names_of(names, frame)) {
    names = list_with_capacity(frame.variables.size());
    for (const StoredVariable& variable : frame.variables) {
      list_append(names, variable.name);
    }
  }
  return share(names);
}

}  // namespace mood
