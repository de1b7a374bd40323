#include "db/world/creation.h"

#include <algorithm>
#include <unordered_set>

#include "db/diagnostics/invariant.h"
#include "db/dialect/differences.h"
#include "db/value/list.h"
#include "db/world/containment.h"
#include "db/world/invalidation.h"
#include "db/world/waifs.h"
#include "db/world/world_internals.h"

namespace mood {

namespace {

void start_life(World& world, Object& object, const Value& parents, ObjId owner) {
  const bool forgets = object.anon != nullptr || world.settings().forgets_moves;
  assign_head(object, {.owner = owner,
                       .inheriting_owner = owner,
                       .parents = parents,
                       .child_rank = internals_of(world).links.next_rank(),
                       .last_move = {forgets ? LastMove::Kind::Forgotten : LastMove::Kind::Never}});
  internals_of(world).undo.note_created(object);
  internals_of(world).links.link(object);
}

// A child's parents, with `replacement` in the place of `old`, and none twice.
Value with_parent_replaced(const Value& parents, ObjId old, const Value& replacement) {
  if (!parents.is(Type::List)) {
    return replacement;
  }
  Value result = Value::list_of();
  std::unordered_set<ObjId> seen;
  for (const Value& parent : parents.as_list()) {
    for (const Value& each : parents_in(parent.as_obj() == old ? replacement : parent)) {
      if (seen.insert(each.as_obj()).second) {
        list_append(result, each);
      }
    }
  }
  return result;
}

// Searches the whole world, and gives to `to` every object, slot and verb that `from` owns.
// Whatever already named `to` as its owner, left over from an earlier use of that number, passes to
// #-1.
class OwnerChange {
 public:
  OwnerChange(World& world, ObjId from, ObjId to) : world_(world), from_(from), to_(to) {}

  void apply() {
    for (const std::unique_ptr<Object>& object : world_.objects()) {
      if (object) {
        apply_to(*object);
      }
    }
    for (Object* object : internals_of(world_).entities.anonymous_objects()) {
      apply_to(*object);
    }
    internals_of(world_).shapes.reshape(changed_);
  }

 private:
  bool affects(ObjId owner) const { return owner != kNothing && (owner == from_ || owner == to_); }

  void change(const Object& holder, ObjId& owner) {
    owner = owner == from_ ? to_ : kNothing;
    internals_of(world_).links.note_owner(holder, owner);
  }

  void apply_to(Object& object) {
    for (ObjId* owner : {&object.owner, &object.inheriting_owner}) {
      if (affects(*owner)) {
        internals_of(world_).undo.save_head(object);
        change(object, *owner);
      }
    }
    bool changes_lookups = false;
    for (Slot& slot : object.slots) {
      if (affects(slot.owner)) {
        internals_of(world_).undo.save_slot(object, slot);
        change(object, slot.owner);
        changes_lookups = true;
      }
    }
    for (std::size_t index = 0; index < verbs_of(object).size(); ++index) {
      if (Verb& verb = object.definitions->verbs[index]; affects(verb.owner)) {
        internals_of(world_).undo.save_verbs(object);
        change(object, verb.owner);
        verb.compiled = {};
        changes_lookups = true;
      }
    }
    if (changes_lookups) {
      changed_.push_back(&object);
    }
  }

  World& world_;
  ObjId from_;
  ObjId to_;
  std::vector<Object*> changed_;
};

void set_location(World& world, Object& object, ObjId place) {
  internals_of(world).undo.save_head(object);
  internals_of(world).links.unlink_location(object);
  object.location = place;
  internals_of(world).links.link_location(object);
}

void change_number(World& world, Object& object, ObjId new_id) {
  const ObjId old_id = object.id;
  const std::vector<Object*> children = all_children(world.objects(), object);
  const Value contents = contents_of(object);
  for (Object* child : children) {
    internals_of(world).undo.save_head(*child);
    internals_of(world).links.unlink_parents(*child);
  }
  for (const Value& content : contents.as_list()) {
    set_location(world, *world.find(content), kNothing);
  }
  internals_of(world).undo.save_head(object);
  internals_of(world).links.unlink(object);
  internals_of(world).objects.place_of(new_id) =
      std::move(internals_of(world).objects.place_of(old_id));
  object.id = new_id;
  internals_of(world).links.link(object);
  for (Object* child : children) {
    child->parents = with_parent_replaced(child->parents, old_id, new_id);
    internals_of(world).links.link_parents(*child);
  }
  for (const Value& content : contents.as_list()) {
    set_location(world, *world.find(content), new_id);
  }
}

}  // namespace

Object& create_object(World& world, const Value& parents, ObjId owner) {
  internals_of(world).undo.save_max_object();
  internals_of(world).objects.resize(world.objects().size() + 1);
  return recreate_object(world, world.max_object(), parents, owner);
}

Object& recreate_object(World& world, ObjId id, const Value& parents, ObjId owner) {
  MOOD_ASSERT(world.find(id) == nullptr);
  Object& object = *(internals_of(world).objects.place_of(id) = std::make_unique<Object>());
  object.id = id;
  start_life(world, object, parents, owner == kNothing ? id : owner);
  return object;
}

Value create_anonymous(World& world, const Value& parents, ObjId owner) {
  Value anon = internals_of(world).entities.make_anon(internals_of(world).entities.next_id());
  kept(anon.as_anon()).hold(std::make_unique<Object>());
  start_life(world, *anon.as_anon().object, parents, owner);
  return anon;
}

Error recycle_object(World& world, Object& object, const StepReport& on_steps) {
  if (object.anon != nullptr) {
    destroy_anonymous(world, object);
    return Error::None;
  }
  invalidate_anonymous_children(world, object);
  for (Object* child : all_children(world.objects(), object)) {
    const Value parents = with_parent_replaced(child->parents, object.id, object.parents);
    if (change_parents(world, *child, parents, on_steps) != Error::None) {
      return Error::InvArg;
    }
  }
  while (Object* content = world.find(first_content(object))) {
    set_location(world, *content, kNothing);
  }
  internals_of(world).undo.save_head(object);
  internals_of(world).links.unlink(object);
  const ObjId id = object.id;
  internals_of(world).undo.bury(std::move(internals_of(world).objects.place_of(id)));
  invalidate_waifs(world, id);
  if (world.dialect().recycling_disowns && internals_of(world).links.may_own_others(id)) {
    OwnerChange(world, id, kNothing).apply();
  }
  return Error::None;
}

ObjId renumber_object(World& world, Object& object) {
  const ObjId old_id = object.id;
  const auto first = world.objects().begin();
  const ObjId new_id{std::find(first, first + number(old_id), nullptr) - first};
  if (new_id != old_id) {
    invalidate_anonymous_children(world, object);
    change_number(world, object, new_id);
    invalidate_waifs(world, old_id);
    OwnerChange(world, old_id, new_id).apply();
  }
  return new_id;
}

void reset_max_object(World& world) {
  ObjectTable& table = internals_of(world).objects;
  while (table.size() > 0 && table.find(table.max_object()) == nullptr) {
    internals_of(world).undo.save_max_object();
    table.resize(table.size() - 1);
  }
}

}  // namespace mood
