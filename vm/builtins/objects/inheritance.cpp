// The builtins of parents and children.
#include "db/dialect/differences.h"
#include "db/value/list.h"
#include "db/world/hierarchy.h"
#include "vm/builtins/objects/arguments.h"
#include "vm/builtins/objects/families.h"

namespace mood {

namespace {

// `spared` lists the anonymous children that are to stay valid, and may be null.
Result reparent(Call& call, const Value& target, const Value& parents, const List* spared) {
  const auto [object, error] = any_object(call, target);
  if (!is_objects(parents)) {
    return Error::Type;
  }
  if (error != Error::Type && spared != nullptr && !call.is_wizard()) {
    return Error::Perm;
  }
  if (error != Error::None) {
    return error;
  }
  if (!all_valid(call.world(), parents)) {
    return Error::InvArg;
  }
  if (!call.controls(object->owner) || !all_allow(call, parents, kFertileFlag)) {
    return Error::Perm;
  }
  // Walking the ancestors lists the parents first, in a vector that grows by doubling.
  expect_block(2 * parents_in(parents).size() * sizeof(Object*));
  const Error refusal = change_parents(call.world(), *object, parents, within_seconds(call),
                                       spared != nullptr ? spared->items() : Rest());
  return refusal == Error::None ? Result() : Result(refusal);
}

Result chparent(Call& call, const Value& target, ObjId parent) {
  return reparent(call, target, parent, nullptr);
}

Result chparents(Call& call, const Value& target, const List& parents) {
  return reparent(call, target, parents, nullptr);
}

Result chparent_sparing(Call& call, const Value& target, ObjId parent, const List* spared) {
  return reparent(call, target, parent, spared);
}

Result chparents_sparing(Call& call, const Value& target, const List& parents, const List* spared) {
  return reparent(call, target, parents, spared);
}

Result parent_of(Call& call, const Value& target) {
  const auto [object, error] = any_object(call, target);
  if (error != Error::None) {
    return error;
  }
  const std::span<const Value> all = parents_in(object->parents);
  return all.empty() ? kNothing : all[0].as_obj();
}

Result parents_of(Call& call, const Value& target) {
  const auto [object, error] = any_object(call, target);
  return error != Error::None ? Result(error) : Result(list_copying(parents_in(object->parents)));
}

Result children(Call& call, const Value& target) {
  const auto [object, error] = any_object(call, target);
  return error != Error::None ? Result(error) : Result(children_of(*object));
}

template <auto relatives_of>
Result relatives(Call& call, const Value& target, std::optional<bool> with_itself) {
  const auto [object, error] = any_object(call, target);
  if (error != Error::None) {
    return error;
  }
  const std::vector<Object*> found = relatives_of(call.world(), *object);
  Value list = list_with_capacity(found.size() + 1);
  if (with_itself.value_or(false)) {
    list_append(list, target);
  }
  for (const Object* relative : found) {
    list_append(list, relative->id);
  }
  return list;
}

// Gives the first of `candidates` that the object is or descends from, or null if there is none. It
// also gives null if the task runs out of time, so callers must check for that afterwards.
const Value* first_ancestor(Call& call, const Object& object, const Value& candidates) {
  const std::span<const Value> each =
      candidates.is(Type::List) ? candidates.as_list().items() : std::span(&candidates, 1);
  for (const Value& candidate : each) {
    const Object* ancestor = call.world().find(candidate);
    if (ancestor != nullptr && is_a(call.world(), object, *ancestor)) {
      return &candidate;
    }
    if (&candidate != &each.back() && call.out_of_time()) {
      break;
    }
  }
  return nullptr;
}

Result isa(Call& call, const Value& target, const Value& candidates, std::optional<Int> which) {
  if (!passes_for_object(target) || !(is_objects(candidates) || candidates.is(Type::Anon))) {
    return Error::Type;
  }
  if (candidates.is(Type::List) && !which && call.dialect().isa_refuses_lists) {
    return Error::Type;
  }
  const World& world = call.world();
  const Object* object =
      target.is(Type::Waif) ? world.find(target.as_waif().class_id) : world.find(target);
  const Value* found = object != nullptr ? first_ancestor(call, *object, candidates) : nullptr;
  if (found == nullptr && candidates.is(Type::List) && call.out_of_time()) {
    return Result::aborted(AbortReason::Seconds);
  }
  if (which.value_or(0) == 0) {
    return found != nullptr;
  }
  return found != nullptr ? *found : Value(kNothing);
}

Result occupants(Call& call, const List& objects, const Value* parents,
                 std::optional<Int> players_only, std::optional<Int> inverse) {
  if (parents != nullptr && !is_objects(*parents)) {
    return Error::Type;
  }
  if (!is_objects(objects) || !all_valid(call.world(), objects)) {
    return Error::InvArg;
  }
  const bool needs_player = parents == nullptr || players_only.value_or(0) != 0;
  const bool needs_ancestor = inverse.value_or(0) == 0;
  Value chosen = Value::list_of();
  for (const Value& id : objects) {
    const Object& object = *call.world().find(id);
    if ((!needs_player || object.has(kPlayerFlag)) &&
        (parents == nullptr ||
         (first_ancestor(call, object, *parents) != nullptr) == needs_ancestor)) {
      list_append(chosen, id);
    }
    if (call.out_of_time()) {
      return Result::aborted(AbortReason::Seconds);
    }
  }
  return chosen;
}

}  // namespace

void add_inheritance_builtins(BuiltinTable& table) {
  constexpr std::string_view kChparentHelp = "Gives an object one parent, or none for #-1.";
  constexpr std::string_view kChparentsHelp = "Gives an object a list of parents.";
  if (table.dialect().invalidates_anonymous) {
    table.add<chparent_sparing>("chparent(object, parent [, anonymous_children])", kChparentHelp);
    table.add<chparents_sparing>("chparents(object, parents [, anonymous_children])",
                                 kChparentsHelp);
  } else {
    table.add<chparent>("chparent(object, parent)", kChparentHelp);
    table.add<chparents>("chparents(object, parents)", kChparentsHelp);
  }
  table.add<parent_of>("parent(object)", "Gives an object's first parent, or #-1.");
  table.add<parents_of>("parents(object)", "Lists an object's parents.");
  table.add<children>("children(object)", "Lists an object's numbered children.");
  table.add<relatives<ancestors_of>>("ancestors(object [, with_itself])",
                                     "Lists an object's ancestors in the order of lookup.");
  table
      .add<relatives<descendants_of>>("descendants(object [, with_itself])",
                                      "Lists an object's numbered descendants, depth first.")
      .changes_nothing();
  table.add<isa>("isa(object, parents [, say_which])",
                 "Tells whether an object is, or descends from, any of the parents.");
  table.add<occupants>("occupants(objects [, parents [, players_only [, inverse]]])",
                       "Picks the objects that descend from a parent, or else the players.");
}

}  // namespace mood
