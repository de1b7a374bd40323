// The builtins of containment: move() and locations().
//
// move() has three stages, each of which may call a verb. start_moving() asks the destination's
// accept verb, depart() moves the object and calls the old location's exitfunc, and enter() calls
// the destination's enterfunc. After each verb, go_on_moving() picks the next stage.
#include "db/dialect/differences.h"
#include "db/value/list.h"
#include "db/world/containment.h"
#include "db/world/hierarchy.h"
#include "vm/builtins/objects/arguments.h"
#include "vm/builtins/objects/families.h"
#include "vm/platform/clock.h"

namespace mood {

namespace {

// The numbers of move()'s Steps, named for the verb being called. The state of each is {what,
// where, position}.
enum MoveStep : std::uint8_t { kInAccept = 2, kInExitfunc = 3, kInEnterfunc = 4 };

struct Move {
  ObjId what = kNothing;
  ObjId where = kNothing;
  Int position = 0;  // Among the destination's contents, from 1; 0 if none was asked for.
};

// Arranges to call `place:verb(what)`, and gives the result that move() should return. Gives
// nothing if the place is not valid or has no such verb, and then the caller goes straight on.
std::optional<Result> tell(Call& call, ObjId place, std::string_view verb, const Move& move,
                           MoveStep step) {
  if (call.world().find(place) == nullptr) {
    return std::nullopt;
  }
  const Error error =
      call.prepare_verb(place, verb, Value::list_of({move.what}),
                        {step, Value::list_of({move.what, move.where, move.position})});
  if (error == Error::None) {
    return Call::calling();
  }
  return error == Error::MaxRec ? std::optional<Result>(error) : std::nullopt;
}

Result enter(Call& call, const Move& move) {
  const Object* object = call.world().find(move.what);
  if (object == nullptr || object->location != move.where) {
    return {};
  }
  return tell(call, move.where, "enterfunc", move, kInEnterfunc).value_or(Result());
}

// The accept verb may have changed anything, so the object and the destination are checked again.
Result depart(const Surroundings& surroundings, Call& call, const Move& move, bool is_accepted) {
  if (!is_accepted && !call.is_wizard()) {
    return Error::NAcc;
  }
  World& world = call.world();
  Object* object = world.find(move.what);
  if (object == nullptr || !all_valid(world, move.where) ||
      (object->location == move.where && move.position == 0)) {
    return {};
  }
  if (encloses(world, *object, move.where)) {
    return Error::RecMove;
  }
  const ObjId origin = object->location;
  move_object(world, *object, move.where, static_cast<std::size_t>(move.position),
              surroundings.clock.now() / kMicrosecondsPerSecond);
  if (origin == move.where) {
    return {};
  }
  std::optional<Result> leaving = tell(call, origin, "exitfunc", move, kInExitfunc);
  return leaving ? std::move(*leaving) : enter(call, move);
}

Result go_on_moving(Surroundings& surroundings, Call& call, const Step& step,
                    const Value& returned) {
  if (!step.state.is(Type::List) ||
      !has_types(step.state.as_list(), {Type::Obj, Type::Obj, Type::Int})) {
    return Error::InvArg;
  }
  const List& state = step.state.as_list();
  const Move move{state[0].as_obj(), state[1].as_obj(), state[2].as_int()};
  if (step.number == kInAccept) {
    return depart(surroundings, call, move, returned.is_true());
  }
  return step.number == kInExitfunc ? enter(call, move) : Result();
}

Result start_moving(Surroundings& surroundings, Call& call, ObjId what, ObjId where,
                    std::optional<Int> position) {
  const Move move{what, where, position.value_or(0)};
  const Object* object = call.world().find(what);
  if (object == nullptr || !all_valid(call.world(), where) || move.position < 0) {
    return Error::InvArg;
  }
  if (!call.controls(object->owner)) {
    return Error::Perm;
  }
  const bool asks_in_place = call.dialect().asks_accept_in_place && move.position == 0;
  if (where == kNothing || (where == object->location && !asks_in_place)) {
    return depart(surroundings, call, move, true);
  }
  if (move.position > 0 && !call.controls(call.world().find(where)->owner)) {
    return Error::Perm;
  }
  std::optional<Result> asking = tell(call, where, "accept", move, kInAccept);
  return asking ? std::move(*asking) : depart(surroundings, call, move, false);
}

Result locations(Call& call, ObjId what, std::optional<ObjId> stop, std::optional<Int> is_parent) {
  const World& world = call.world();
  const Object* object = world.find(what);
  if (object == nullptr) {
    return Error::InvInd;
  }
  // A `stop` of #0 means that there is no place to stop at.
  const Object* limit = stop && *stop != kSystemObject ? world.find(*stop) : nullptr;
  const bool stops_at_kind = limit != nullptr && is_parent.value_or(0) != 0;
  Value places = Value::list_of();
  for (const Object* place = world.find(object->location);
       place != nullptr && !(stops_at_kind ? is_a(world, *place, *limit) : place == limit);
       place = world.find(place->location)) {
    if (call.out_of_time()) {
      return Result::aborted(AbortReason::Seconds);
    }
    list_append(places, place->id);
  }
  return places;
}

}  // namespace

void add_location_builtins(BuiltinTable& table, Surroundings& surroundings) {
  table
      .add<start_moving>(surroundings, "move(what, where [, position])",
                         "Moves an object, calling accept, exitfunc and enterfunc.")
      .resumes<go_on_moving>();
  table.add<locations>("locations(object [, stop [, stop_is_parent]])",
                       "Lists the places around an object, innermost first.");
}

}  // namespace mood
