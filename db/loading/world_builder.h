// Loads a whole world in bulk, with no journaling, from parts that come in any order.
//
// This folder is what the store, textdumps and trees have in common. Each reads its own format and
// hands the pieces to a WorldBuilder, whose finish() checks them (load_checks.h) and links the
// objects. For the other direction, world_reader.h has what is needed to write a world out.
// whole_world.h bundles a world with what is saved beside it, chiefly its waiting tasks, whose
// stored form is in stored_task.h.
//
// An object's properties can be given in two forms. *Sparse* slots are the form that Object::slots
// has in memory: each slot carries its name, and there is none for a property that the object
// inherits unchanged. The store and trees use these. *Dense* slots are a textdump's form: there is
// one for every property that the object defines or inherits, and only its position says which
// property it is for (see dense_layout.h). The builder *thins* dense slots into sparse ones
// (thinner.h), by dropping those that say no more than inheritance would.
#pragma once

#include <memory>
#include <stdexcept>
#include <vector>

#include "db/loading/misfit.h"
#include "db/world/world.h"

namespace mood {

// Thrown when the parts do not make a consistent world. The message names the object and the cause.
class InconsistentWorld : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Any function may throw InconsistentWorld, after which the world is only fit to be destroyed. The
// builder holds a reference to every entity. When the builder is destroyed, the entities that
// nothing else refers to are queued for finalization, so read the tasks' values before then.
class WorldBuilder {
 public:
  // The world must be empty.
  explicit WorldBuilder(World& world);
  ~WorldBuilder();

  // max_object() will be at least this.
  void set_max_object(ObjId id);

  // After these, world.find() finds the object.
  Object& add_object(ObjId id, ObjectHead head);
  Object& add_anonymous(std::uint64_t id, ObjectHead head);

  // Each returns a reference to an entity, which need not have been added yet. Waifs and anonymous
  // objects share one range of ids, from 1. An entity that is never added is invalid.
  Value anonymous(std::uint64_t id);
  Value waif(std::uint64_t id);

  // Each appends to the object's list, so give its properties, and its verbs, in order.
  void define_property(Object& object, Value name);
  void add_verb(Object& object, Verb verb);

  // Give an object either sparse slots or dense ones. This adds one sparse slot. They may come in
  // any order, and `name` comes from world.symbols().intern().
  void add_slot(Object& object, Symbol name, Value value, ObjId owner, std::uint8_t perms);
  // Adds a sparse slot with the owner and permissions that the object inherits for the property.
  void add_override(Object& object, Symbol name, Value value);
  // Gives the object dense slots: one for every property, in the order of DenseLayout. The slots'
  // names are ignored, and so is the head's `inheriting_owner`.
  void set_dense_slots(Object& object, std::vector<Slot> slots);

  // The order of children, contents and players comes either from the ranks in the heads or from
  // these lists. Objects of equal rank go by number. Each list must hold exactly the objects whose
  // heads put them there: by their parents, their location or their player flag.
  void order_children(Object& object, std::vector<ObjId> children);
  void order_contents(Object& object, std::vector<ObjId> contents);
  void order_players(std::vector<ObjId> players);

  void add_waif(std::uint64_t id, ObjId class_id, ObjId owner, bool finalized = false);
  // These set a waif's property either by its name, without the leading colon, or by its index in
  // DenseLayout::waif_properties().
  void set_waif_property(std::uint64_t id, std::string_view name, Value value);
  void set_dense_waif_property(std::uint64_t id, std::size_t index, Value value);

  // Call it for each of a textdump's "values pending finalization", in the textdump's order.
  void queue_finalization(Value entity);

  // Checks the parts and links the objects. Afterwards only anonymous() and waif() may be called.
  // Dense slots and waif values that do not fit are no fault: it returns them, for the caller to
  // warn of and keep.
  std::vector<Misfit> finish();

 private:
  struct Parts;

  World& world_;
  std::unique_ptr<Parts> parts_;
};

}  // namespace mood
