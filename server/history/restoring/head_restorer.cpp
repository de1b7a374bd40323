#include "server/history/restoring/head_restorer.h"

#include <map>
#include <string>
#include <vector>

#include "db/value/list.h"
#include "db/value/print.h"
#include "db/world/containment.h"
#include "db/world/hierarchy.h"
#include "db/world/properties.h"
#include "db/world/reinstatement.h"
#include "server/history/restoring/identical.h"

namespace mood {

namespace {

// Names two objects that would define one property, if `object` had these parents.
std::string clash_under(World& world, Object& object, const Value& parents) {
  std::vector<Object*> line = descendants_of(world, object);
  line.push_back(&object);
  std::map<Symbol, const Object*> definers;
  std::vector<Object*> above;
  for (const Value& parent : parents_in(parents)) {
    const std::vector<Object*> ancestors = ancestors_of(world, *world.find(parent));
    above.push_back(world.find(parent));
    above.insert(above.end(), ancestors.begin(), ancestors.end());
  }
  for (const std::vector<Object*>* objects : {&above, &line}) {
    for (const Object* each : *objects) {
      for (const PropertyDefinition& definition : definitions_of(*each)) {
        const auto found = definers.find(definition.symbol);
        if (found != definers.end() && found->second != each) {
          return to_literal(found->second->id) + " and " + to_literal(each->reference()) +
                 " both define ." + shortened(definition.name.view());
        }
        if (objects == &above) {
          definers.emplace(definition.symbol, each);
        }
      }
    }
  }
  return "a parent is named twice, or an anonymous descendant defines one of their properties";
}

}  // namespace

std::string HeadRestorer::what() const {
  return object_.anon != nullptr ? "an anonymous object that it held"
                                 : to_literal(scene_.request.subject.object);
}

void HeadRestorer::restore_name() {
  if (rows_.head.is_forgotten) {
    scene_.leave(".name", kWasForgotten);
  } else if (is_identical(object_.name, past_.name)) {
    return;
  } else if (!scene_.permit.may_use(Symbol::Name) ||
             (object_.has(kPlayerFlag) && !scene_.permit.is_free())) {
    scene_.leave(".name", kTakesWizard);
  } else {
    scene_.change(".name: " + transition(object_.name, past_.name));
    set_builtin_property(scene_.world, object_, Symbol::Name, past_.name);
  }
}

void HeadRestorer::restore_owner() {
  const ObjId owner = scene_.owner_for(what(), past_.owner, object_.owner);
  if (owner != object_.owner) {
    scene_.permit.require(false, "only a wizard may change the owner of " + what());
    scene_.change(".owner: " + transition(object_.owner, owner));
    set_builtin_property(scene_.world, object_, Symbol::Owner, owner);
  }
}

void HeadRestorer::restore_inheriting_owner() {
  const ObjId past = past_.inheriting_owner;
  const ObjId owner = scene_.loss_of(past) && past != object_.inheriting_owner
                          ? object_.owner
                          : scene_.successor(past);
  if (owner != object_.inheriting_owner && scene_.permit.is_free()) {
    scene_.change("the owner of its inherited \"c\" properties: " +
                  transition(object_.inheriting_owner, owner));
    set_inheriting_owner(scene_.world, object_, owner);
  }
}

void HeadRestorer::restore_flag(const NamedFlag& named) {
  const bool was_set = (past_.flags & named.flag) != 0;
  if (object_.has(named.flag) == was_set) {
    return;
  }
  const std::string part = named.symbol ? "." + std::string(named.name) : "the player flag";
  if ((named.is_for_wizards && !scene_.permit.is_free()) ||
      (named.symbol && !scene_.permit.may_use(*named.symbol))) {
    scene_.leave(part, kTakesWizard);
    return;
  }
  scene_.change(part + (was_set ? ": 0 -> 1" : ": 1 -> 0"));
  set_flag(scene_.world, object_, named.flag, was_set);
  if (named.flag == kPlayerFlag && was_set) {
    reinstate_player_rank(scene_.world, object_, past_.player_rank);
  }
}

Value HeadRestorer::wanted_parents() const {
  const RestoreRequest& request = scene_.request;
  if (request.options.parents) {
    Value parents = Value::list_of();
    for (const ObjId id : *request.options.parents) {
      if (id != kNothing && scene_.world.find(id) == nullptr) {
        RestoreScene::refuse(request.spell("parents") + " names " + to_literal(id) +
                             ", which is not a valid object");
      }
      if (id != kNothing) {
        list_append(parents, id);
      }
    }
    const List& list = parents.as_list();
    return list.size() > 1 ? parents : (list.empty() ? Value(kNothing) : list[0]);
  }
  for (const Value& parent : parents_in(past_.parents)) {
    const std::optional<std::string> loss = scene_.loss_of(parent.as_obj());
    if (scene_.world.find(parent) == nullptr ||
        (loss && !is_identical(object_.parents, past_.parents))) {
      RestoreScene::refuse(what() + " was a child of " + to_literal(parent) + ", which " +
                               loss.value_or("is gone") + "; restore " + to_literal(parent) +
                               " first, or choose a parent with " + request.spell("parents"),
                           {"parents"});
    }
  }
  return past_.parents;
}

void HeadRestorer::refuse_parents(const Value& parents, Error error) const {
  const std::string reason =
      error == Error::RecMove
          ? "it would be its own ancestor; restore the object that is now below it first"
          : clash_under(scene_.world, object_, parents) +
                "; rename or remove one of them, or restore its object first";
  RestoreScene::refuse(what() + " cannot be a child of " + glimpse(parents) + ": " + reason +
                           ", or choose a parent with " + scene_.request.spell("parents"),
                       {"parents"});
}

bool HeadRestorer::restore_parents(bool is_new) {
  const Value parents = wanted_parents();
  if (is_identical(object_.parents, parents)) {
    return false;
  }
  const Permit& permit = scene_.permit;
  if (!is_new) {
    permit.require_call("chparent");
  }
  if (!is_new && parents.is(Type::List)) {
    permit.require_call("chparents");
  }
  for (const Value& parent : parents_in(parents)) {
    if (!permit.allows(*scene_.world.find(parent), kFertileFlag)) {
      throw RestoreRefusal(Error::Perm,
                           to_literal(parent) + " is not fertile; choose another parent with " +
                               scene_.request.spell("parents"),
                           {"parents"});
    }
  }
  scene_.change("parents: " + transition(object_.parents, parents));
  const Error error =
      change_parents(scene_.world, object_, parents, [&](std::size_t) { permit.check_time(); });
  if (error != Error::None) {
    refuse_parents(parents, error);
  }
  return true;
}

void HeadRestorer::restore_child_rank() {
  if (object_.child_rank != past_.child_rank) {
    reinstate_child_rank(scene_.world, object_, past_.child_rank);
  }
}

void HeadRestorer::restore_location() {
  const RestoreRequest& request = scene_.request;
  const Permit& permit = scene_.permit;
  const ObjId id = request.options.location.value_or(past_.location);
  if (id == object_.location) {
    return;
  }
  if (!permit.may_use(Symbol::Location) || !permit.may_call("move")) {
    scene_.leave(".location", kTakesWizard);
    return;
  }
  const Object* place = scene_.world.find(id);
  const std::string way = " first, or choose a place with " + request.spell("location");
  if (request.options.location && place == nullptr && id != kNothing) {
    RestoreScene::refuse(request.spell("location") + " names " + to_literal(id) +
                         ", which is not a valid object");
  }
  if (const auto loss = request.options.location ? std::nullopt : scene_.loss_of(id)) {
    RestoreScene::refuse(what() + " was in " + to_literal(id) + ", which " + *loss + "; restore " +
                             to_literal(id) + way,
                         {"location"});
  }
  if (place != nullptr && !permit.controls(place->owner)) {
    const std::string reason =
        to_literal(id) + " is not yours, and must be asked to accept it; move it there yourself";
    permit.require(request.subject.part == Subject::Part::Whole, reason);
    scene_.leave(".location", reason);
    return;
  }
  if (encloses(scene_.world, object_, id)) {
    RestoreScene::refuse(what() + " cannot go into " + to_literal(id) +
                             ", as it would be inside itself; move or restore " + to_literal(id) +
                             way,
                         {"location"});
  }
  scene_.change(".location: " + transition(object_.location, id));
  move_object(scene_.world, object_, id, 0, scene_.excerpt.time / kSecondMs);
  if (id == past_.location) {
    reinstate_arrival(scene_.world, object_, past_.content_rank, past_.last_move);
  }
}

}  // namespace mood
