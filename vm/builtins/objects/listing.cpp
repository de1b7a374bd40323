// The builtins that list and count the world's objects and players.
#include "db/value/list.h"
#include "db/world/hierarchy.h"
#include "vm/builtins/objects/families.h"

namespace mood {

namespace {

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
}

}  // namespace mood
