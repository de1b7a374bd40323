// The builtins that free object numbers: recycle(), renumber() and reset_max_object().
#include "db/dialect/differences.h"
#include "db/world/containment.h"
#include "db/world/creation.h"
#include "db/world/hierarchy.h"
#include "db/world/quota.h"
#include "vm/builtins/objects/arguments.h"
#include "vm/builtins/objects/families.h"
#include "vm/platform/clock.h"

namespace mood {

namespace {

// The number of the Step at which recycle() resumes after the recycle verb or an exitfunc. Its
// state is the object being recycled.
constexpr int kClearingOut = 2;

// Moves `evicted` to #-1. Returns true if it has arranged a call of the old location's exitfunc,
// and then the caller must return Call::calling().
bool evict(const Surroundings& surroundings, Call& call, Object& evicted, const Value& recycled) {
  const ObjId place = evicted.location;
  move_object(call.world(), evicted, kNothing, 0,
              surroundings.clock.now() / kMicrosecondsPerSecond);
  return call.prepare_verb(place, "exitfunc", Value::list_of({evicted.id}),
                           {kClearingOut, recycled}) == Error::None;
}

// Empties the object, takes it out of its location, and destroys it. An exitfunc can put things
// back, so this function starts from the beginning again after each one.
Result clear_out(Surroundings& surroundings, Call& call, const Value& target) {
  World& world = call.world();
  Object* object = world.find(target);
  if (object == nullptr) {
    return call.dialect().recycle_must_destroy ? Result(Error::InvArg) : Result();
  }
  while (Object* content = world.find(first_content(*object))) {
    if (evict(surroundings, call, *content, target)) {
      return Call::calling();
    }
  }
  if (object->location != kNothing && evict(surroundings, call, *object, target)) {
    return Call::calling();
  }
  const ObjId id = object->id;
  const ObjId owner = object->owner;
  const bool was_player = world.is_player(id);
  if (const Error error = recycle_object(world, *object, within_seconds(call));
      error != Error::None) {
    set_flag(world, *object, kRecycledFlag, false);
    return error;
  }
  return_quota(world, owner);
  if (was_player && surroundings.players != nullptr) {
    surroundings.players->player_recycled(id);
  }
  return {};
}

Result go_on_recycling(Surroundings& surroundings, Call& call, const Step& step,
                       const Value& /*returned*/) {
  return clear_out(surroundings, call, step.state);
}

Result recycle(Surroundings& surroundings, Call& call, const Value& target) {
  const auto [object, error] = any_object(call, target);
  if (error != Error::None) {
    return error;
  }
  // An anonymous object, and in some dialects any object, is flagged before its recycle verb is
  // called, so that the verb runs once.
  const bool runs_once = object->anon != nullptr || call.dialect().refuses_nested_recycle;
  if (runs_once && object->has(kRecycledFlag)) {
    return Error::InvArg;
  }
  if (!call.controls(object->owner)) {
    return Error::Perm;
  }
  if (runs_once) {
    set_flag(call.world(), *object, kRecycledFlag, true);
  }
  const Value recycled = object->reference();
  if (call.prepare_verb(recycled, "recycle", Value::list_of(), {kClearingOut, recycled}) ==
      Error::None) {
    return Call::calling();
  }
  return clear_out(surroundings, call, recycled);
}

Result renumber(Surroundings& surroundings, Call& call, ObjId id) {
  Object* object = call.world().find(id);
  if (object == nullptr || !call.is_wizard()) {
    return object == nullptr ? Error::InvArg : Error::Perm;
  }
  const ObjId new_id = renumber_object(call.world(), *object);
  if (new_id != id && object->has(kPlayerFlag) && surroundings.players != nullptr) {
    surroundings.players->player_recycled(id);
  }
  return new_id;
}

Result reset_max(Call& call) {
  reset_max_object(call.world());
  return {};
}

}  // namespace

void add_recycling_builtins(BuiltinTable& table, Surroundings& surroundings) {
  table
      .add<recycle>(surroundings, "recycle(object)",
                    "Calls an object's recycle verb, empties it and destroys it.")
      .resumes<go_on_recycling>()
      .frees_memory();
  table.add<renumber>(surroundings, "renumber(object)",
                      "Gives an object the lowest recycled number. For wizards.");
  table.add<reset_max>("reset_max_object()", "Lowers max_object() to the highest valid object.")
      .wizard_only();
}

}  // namespace mood
