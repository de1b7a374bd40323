#include "server/history/restoring/object_restorer.h"

#include <algorithm>
#include <string>
#include <vector>

#include "db/store/rows/columns.h"
#include "db/value/entity.h"
#include "db/value/print.h"
#include "db/world/containment.h"
#include "db/world/creation.h"
#include "db/world/quota.h"
#include "db/world/reinstatement.h"
#include "server/history/restoring/head_restorer.h"
#include "server/history/restoring/value_restorer.h"
#include "server/history/restoring/verb_restorer.h"

namespace mood {

namespace {

std::vector<ObjId> numbers_in(const Value& list) {
  std::vector<ObjId> ids;
  for (const Value& id : list.as_list()) {
    ids.push_back(id.as_obj());
  }
  return ids;
}

void remove_later_object(const RestoreScene& scene) {
  const RestoreRequest& request = scene.request;
  const std::string absence = request.subject.text() + " did not exist then";
  Object* object = scene.world.find(request.subject.object);
  if (object == nullptr && !request.options.remove) {
    RestoreScene::refuse(absence +
                         ", and does not now; `mood history` or history() shows when it did");
  }
  if (object == nullptr) {
    return;
  }
  scene.permit.require(scene.permit.controls(object->owner) && !object->has(kPlayerFlag),
                       absence + ", and is not yours to recycle");
  if (!request.options.remove) {
    RestoreScene::refuse(
        absence + "; to recycle " + titled(*object) + ", use " + request.spell("remove"),
        {"remove"});
  }
  if (scene.excerpt.was_ever_recycled && !request.options.replace) {
    RestoreScene::refuse("more than one object has had the number since; to recycle " +
                             titled(*object) + " all the same, add " + request.spell("replace"),
                         {"replace"});
  }
  scene.permit.require_call("recycle");
  scene.change("recycled " + titled(*object));
  if (const Value children = children_of(*object); children.is_true()) {
    scene.note("its children pass to its parents: " + some_of(numbers_in(children)));
  }
  if (const Value contents = contents_of(*object); contents.is_true()) {
    scene.note("its contents go to #-1: " + some_of(numbers_in(contents)));
  }
  const ObjId owner = object->owner;
  const auto on_steps = [&](std::size_t) { scene.permit.check_time(); };
  if (recycle_object(scene.world, *object, on_steps) != Error::None) {
    RestoreScene::refuse("it cannot be recycled, as one of its children cannot take its parents");
  }
  if (!scene.permit.is_free()) {
    return_quota(scene.world, owner);
  }
}

// It has no parents yet.
Object& make_object_again(RestoreScene& scene, const PastObject& rows) {
  const RestoreRequest& request = scene.request;
  const Permit& permit = scene.permit;
  World& world = scene.world;
  const ObjId id = request.subject.object;
  permit.require_call("create");
  if (!request.options.as_new && !permit.may_reuse_any_number() &&
      (!permit.may_call("recreate") || id > world.max_object() || id == kSystemObject)) {
    throw RestoreRefusal(Error::Perm,
                         "only a wizard may use the number " + to_literal(id) +
                             " again; to restore it under a new one, use " + request.spell("new"),
                         {"new"});
  }
  permit.spend_quota();
  scene.destination = request.options.as_new ? ObjId{number(world.max_object()) + 1} : id;
  const ObjId owner =
      scene.owner_for(to_literal(id), rows.head.row[kHeadOwner].object(), std::nullopt);
  make_room_for(world, scene.destination);
  scene.change("created " + to_literal(scene.destination) + ", owned by " + to_literal(owner));
  scene.report->has_added_subject = true;
  return recreate_object(world, scene.destination, kNothing, owner);
}

// Cores let anyone in as a player who has no password.
void restore_flags(const RestoreScene& scene, HeadRestorer& head, Object& object,
                   const PastProperty* secret) {
  for (const NamedFlag& named : kNamedFlags) {
    if (named.flag != kPlayerFlag || secret == nullptr || !scene.permit.is_free()) {
      head.restore_flag(named);
      continue;
    }
    if (object.has(kPlayerFlag)) {
      scene.change("the player flag: 1 -> 0");
      set_flag(scene.world, object, kPlayerFlag, false);
    }
    scene.note("it is not made a player, as its ." + shortened(secret->name) +
               " has been forgotten and anyone might log in; give that a value, and restore it "
               "again");
  }
}

void restore_parts(const RestoreScene& scene, PastValues& values, const PastObject& rows,
                   Object& object, bool is_new) {
  const PastProperties past = past_properties(scene.world.symbols(), scene.excerpt, rows);
  const bool is_numbered = object.anon == nullptr;
  HeadRestorer head(scene, values, rows, object);
  DefinitionRestorer definitions(scene, values, past, object);
  head.restore_name();
  head.restore_owner();
  head.restore_inheriting_owner();
  definitions.remove_later_ones();
  const bool has_other_parents = is_numbered && head.restore_parents(is_new);
  const bool is_replacing = scene.excerpt.fate_of(object.id) == Fate::Replaced;
  if (is_numbered && !scene.request.options.as_new &&
      (has_other_parents || is_new || is_replacing)) {
    head.restore_child_rank();
  }
  if (has_other_parents && children_of(object).is_true()) {
    scene.note("its descendants lose their values of any property that it no longer inherits");
  }
  definitions.add_missing_ones();
  ValueRestorer(scene, values, definitions, object).restore_all(past);
  restore_verbs(scene, past_verbs(values, rows), object);
  if (is_numbered) {
    head.restore_location();
  }
  const bool may_expose = (values.head(rows).flags & kPlayerFlag) != 0 &&
                          (!object.has(kPlayerFlag) || has_other_parents);
  restore_flags(scene, head, object,
                may_expose ? missing_secret(scene.world, past, object) : nullptr);
}

void note_relatives(const RestoreScene& scene, const Object& object) {
  const Relatives& relatives = scene.excerpt.relatives;
  const auto note = [&](std::vector<ObjId> ids, const char* kind, std::string_view option,
                        const auto& is_back) {
    std::erase_if(ids, [&](ObjId id) {
      return scene.world.find(id) != nullptr && is_back(*scene.world.find(id));
    });
    if (ids.empty()) {
      return;
    }
    const std::string way =
        scene.request.options.as_new
            ? ", giving " + to_literal(object.id) + " with " + scene.request.spell(option)
            : "";
    scene.note("its former " + (kind + (" did not come back: " + some_of(ids))) +
               (relatives.may_be_more ? ", and perhaps others" : "") +
               "; restore each to the same time" + way +
               (option == "location" ? ", or only its .location" : ""));
  };
  if (scene.permit.may_call("children")) {
    note(relatives.children, "children", "parents", [&](const Object& child) {
      return std::ranges::count(parents_in(child.parents), object.id, &Value::as_obj) > 0;
    });
  }
  if (scene.permit.may_use(Symbol::Contents)) {
    note(relatives.contents, "contents", "location",
         [&](const Object& content) { return content.location == object.id; });
  }
}

}  // namespace

Object* living_subject(const RestoreScene& scene) {
  const RestoreRequest& request = scene.request;
  Object* object = scene.world.find(request.subject.object);
  const Fate fate = scene.excerpt.fate_of(request.subject.object);
  if (object == nullptr || request.options.replace ||
      (fate != Fate::Replaced && fate != Fate::Reissued)) {
    return object;
  }
  const std::string story =
      fate == Fate::Replaced
          ? " was recycled, and its number is in use again"
          : " has twice been given another name, owner and parent, so a core's recycler seems to "
            "have put its number in use again";
  const std::string holder = scene.permit.may_use(Symbol::Name) ? ", by " + titled(*object) : "";
  const std::string start = to_literal(object->id) + story + holder + "; use ";
  const std::string over = request.spell("replace") + " to restore over that";
  if (request.subject.part != Subject::Part::Whole) {
    RestoreScene::refuse(start + over, {"replace"});
  }
  RestoreScene::refuse(start + request.spell("new") + " for a new number, or " + over,
                       {"new", "replace"});
}

void restore_object(RestoreScene& scene, PastValues& values) {
  const RestoreRequest& request = scene.request;
  if (!scene.excerpt.object) {
    if (request.options.as_new) {
      RestoreScene::refuse(request.subject.text() + " did not exist then");
    }
    remove_later_object(scene);
    return;
  }
  const Permit& permit = scene.permit;
  permit.require(permit.owned_then(scene.excerpt), request.subject.text() + " was not yours then");
  Object* living = request.options.as_new ? nullptr : living_subject(scene);
  if (living != nullptr && !permit.controls(living->owner)) {
    throw RestoreRefusal(Error::Perm,
                         request.subject.text() +
                             " is not yours now; for a copy of what it was, use " +
                             request.spell("new"),
                         {"new"});
  }
  const Fate fate = scene.excerpt.fate_of(request.subject.object);
  const bool was_player = living != nullptr && living->has(kPlayerFlag);
  if (living != nullptr && (fate == Fate::Replaced || fate == Fate::Reissued)) {
    scene.note("this replaces " + titled(*living) +
               "; that object's children and contents, and all references to it, pass to the "
               "restored one");
  }
  Object& object = living != nullptr ? *living : make_object_again(scene, *scene.excerpt.object);
  restore_parts(scene, values, *scene.excerpt.object, object, living == nullptr);
  note_relatives(scene, object);
  if (request.options.as_new) {
    scene.note("values and code that name " + request.subject.text() +
               ", its own included, are not changed to name " + to_literal(object.id));
  }
  if (permit.is_free() &&
      (living == nullptr || fate != Fate::Same || was_player != object.has(kPlayerFlag))) {
    scene.note(
        "no MOO code was run, so mend by hand whatever the core records elsewhere: its recycler's "
        "lists, the owner's quota and owned_objects, the player database, a room's exits");
  }
}

void fill_entities(const RestoreScene& scene, PastValues& values) {
  RestoreReport inner;
  RestoreScene within = scene;
  within.report = &inner;
  // A change that is on record keeps a part that is left out from being taken for the subject.
  within.change("made again");
  while (const std::optional<PastValues::Unfilled> next = values.take_unfilled()) {
    scene.permit.check_time();
    if (next->entity.is(Type::Waif)) {
      values.fill_waif(next->entity.as_waif(), *next->rows);
    } else if (Object* object = scene.world.find(next->entity)) {
      restore_parts(within, values, *next->rows, *object, true);
    }
  }
  for (const std::string& note : inner.notes.kept()) {
    scene.note("in an anonymous object, " + note);
  }
  if (values.revived_count() > 0) {
    scene.change("waifs and anonymous objects made again: " +
                 std::to_string(values.revived_count()));
  }
}

}  // namespace mood
