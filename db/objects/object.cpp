#include "db/objects/object.h"

#include "db/objects/child_index.h"
#include "db/value/entity.h"
#include "db/value/map.h"

namespace mood {

LastMove LastMove::from_value(const Value& value) {
  if (!value.is(Type::Map)) {
    return {.kind = Kind::Forgotten};
  }
  const Value* when = value.as_map().find("time");
  const Value* from = value.as_map().find("source");
  if (when == nullptr || from == nullptr || !when->is(Type::Int) || !from->is(Type::Obj)) {
    return {};
  }
  return {.kind = Kind::Known, .time = when->as_int(), .source = from->as_obj()};
}

Value LastMove::to_value() const {
  if (kind == Kind::Known) {
    return map_of({{"source", source}, {"time", time}});
  }
  return kind == Kind::Never ? Value::empty_map() : Value(0);
}

Object::Object() = default;
Object::~Object() = default;

Value Object::reference() const {
  return anon != nullptr ? Value(*anon) : Value(id);
}

ObjectHead head_of(const Object& object) {
  return {.name = object.name,
          .flags = object.flags,
          .owner = object.owner,
          .inheriting_owner = object.inheriting_owner,
          .location = object.location,
          .parents = object.parents,
          .child_rank = object.child_rank,
          .content_rank = object.content_rank,
          .player_rank = object.player_rank,
          .last_move = object.last_move};
}

void assign_head(Object& object, ObjectHead head) {
  object.name = std::move(head.name);
  object.flags = head.flags;
  object.owner = head.owner;
  object.inheriting_owner = head.inheriting_owner;
  object.location = head.location;
  object.parents = std::move(head.parents);
  object.child_rank = head.child_rank;
  object.content_rank = head.content_rank;
  object.player_rank = head.player_rank;
  object.last_move = head.last_move;
}

Definitions& editable_definitions(Object& object) {
  if (!object.definitions) {
    object.definitions = std::make_unique<Definitions>();
  }
  return *object.definitions;
}

std::span<const Verb> verbs_of(const Object& object) {
  if (!object.definitions) {
    return {};
  }
  return object.definitions->verbs;
}

std::span<const PropertyDefinition> definitions_of(const Object& object) {
  if (!object.definitions) {
    return {};
  }
  return object.definitions->properties;
}

bool defines_property(const Object& object, Symbol symbol) {
  const Slot* slot = object.own_slot(symbol);
  return slot != nullptr && slot->defined_here;
}

}  // namespace mood
