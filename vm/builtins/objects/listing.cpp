// The builtins that list, count and measure the world's objects and players.
#include "db/value/list.h"
#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "db/world/verbs.h"
#include "vm/builtins/objects/arguments.h"
#include "vm/builtins/objects/families.h"

namespace mood {

namespace {

// Worlds have set their byte quotas by ToastStunt's sizes, so object_bytes() counts the same number
// of bytes for each part of an object. Only the size of a verb's program is an estimate.
constexpr std::size_t kObjectCharge = 160;
constexpr std::size_t kDefinitionCharge = 16;
constexpr std::size_t kSlotCharge = 16;
constexpr std::size_t kVerbCharge = 40;
constexpr std::size_t kProgramCharge = 428;
constexpr std::size_t kChargePerSourceByte = 2;

// Lists the object numbers for which `fits` is true. `fits` is given the object, or null for a
// number that has been recycled.
template <typename Fits>
Result numbers_where(Call& call, Fits fits) {
  const World& world = call.world();
  Value found = Value::list_of();
  for (Int id = 0; id <= number(world.max_object()); ++id) {
    if (fits(world.find(ObjId{id}))) {
      list_append(found, ObjId{id});
    }
    if (call.out_of_time()) {
      return Result::aborted(AbortReason::Seconds);
    }
  }
  return found;
}

Result max_object(Call& call) {
  return call.world().max_object();
}

Result recycled_objects(Call& call) {
  return numbers_where(call, [](const Object* object) { return object == nullptr; });
}

Result next_recycled_object(Call& call, std::optional<ObjId> start) {
  const World& world = call.world();
  const Int first = number(start.value_or(kSystemObject));
  if (first < 0 || first > number(world.max_object())) {
    return Error::InvArg;
  }
  for (Int id = first; id <= number(world.max_object()); ++id) {
    if (world.find(ObjId{id}) == nullptr) {
      return ObjId{id};
    }
  }
  return 0;
}

Result owned_objects(Call& call, ObjId owner) {
  if (call.world().find(owner) == nullptr) {
    return Error::InvInd;
  }
  return numbers_where(
      call, [&](const Object* object) { return object != nullptr && object->owner == owner; });
}

Result locate_by_name(Call& call, std::string_view part, std::optional<Int> case_matters) {
  const Case rule = case_matters.value_or(0) != 0 ? Case::Match : Case::Ignore;
  return numbers_where(call, [&, text = call.text()](const Object* object) {
    return object != nullptr && text.find(object->name.as_str(), part, rule).has_value();
  });
}

Result players(Call& call) {
  return players_of(call.world());
}

Result is_player(Call& call, ObjId id) {
  const Object* object = call.world().find(id);
  return object == nullptr ? Result(Error::InvArg) : Result(object->has(kPlayerFlag));
}

Result set_player_flag(Surroundings& surroundings, Call& call, ObjId id, bool enabled) {
  Object* object = call.world().find(id);
  if (object == nullptr || !call.is_wizard()) {
    return object == nullptr ? Error::InvArg : Error::Perm;
  }
  if (!enabled && surroundings.players != nullptr) {
    surroundings.players->player_demoted(id);
  }
  set_flag(call.world(), *object, kPlayerFlag, enabled);
  return {};
}

std::size_t definition_bytes(const Object& object) {
  std::size_t bytes = 0;
  for (const PropertyDefinition& definition : definitions_of(object)) {
    bytes += kDefinitionCharge + definition.name.view().size() + 1;
  }
  for (const Verb& verb : verbs_of(object)) {
    bytes += kVerbCharge + verb.names.view().size() + 1;
    if (verb.source.is(Type::Str)) {
      bytes += kProgramCharge + (kChargePerSourceByte * verb.source.view().size());
    }
  }
  return bytes;
}

Result object_bytes(Call& call, const Value& target) {
  const auto [object, error] = any_object(call, target);
  if (error != Error::None) {
    return error == Error::InvArg ? Error::InvInd : error;
  }
  if (!call.is_wizard()) {
    return Error::Perm;
  }
  std::size_t property_count = definitions_of(*object).size();
  for (const Object* ancestor : ancestors_of(call.world(), *object)) {
    property_count += definitions_of(*ancestor).size();
  }
  std::size_t bytes = kObjectCharge + object->name.view().size() + 1 + definition_bytes(*object) +
                      (property_count * (kSlotCharge + Value::kBaseWeight));
  for (const Slot& slot : object->slots) {
    bytes += slot.value.weight() - Value::kBaseWeight;
  }
  return bytes;
}

}  // namespace

void add_object_listing_builtins(BuiltinTable& table, Surroundings& surroundings) {
  table.add<max_object>("max_object()", "Gives the highest number that an object has had.");
  table.add<recycled_objects>("recycled_objects()", "Lists the numbers that are free again.")
      .changes_nothing();
  table.add<next_recycled_object>("next_recycled_object([start])",
                                  "Gives the first free number from start, or 0.");
  table.add<owned_objects>("owned_objects(owner)", "Lists the objects that a player owns.")
      .changes_nothing();
  table
      .add<locate_by_name>("locate_by_name(text [, case_matters])",
                           "Lists the objects that have the text in their names.")
      .wizard_only();
  table.add<players>("players()", "Lists the objects that have the player flag.");
  table.add<is_player>("is_player(object)", "Tells whether an object has the player flag.");
  table.add<set_player_flag>(surroundings, "set_player_flag(object, flag)",
                             "Makes an object a player, or boots and unmakes one. For wizards.");
  table.add<object_bytes>("object_bytes(object)",
                          "Gives the size that byte quotas count for an object. For wizards.");
}

}  // namespace mood
