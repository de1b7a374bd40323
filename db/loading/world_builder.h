// Loads a whole world in bulk, with no journaling, from parts that come in any order.
#pragma once

#include <memory>
#include <stdexcept>
#include <vector>

#include "db/world/world.h"

namespace mood {

// The parts do not make a world. The message names the object and the cause.
class InconsistentWorld : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

// Any function may throw InconsistentWorld, after which the world is only fit to be destroyed.
// The builder keeps every entity alive. When it goes, those that nothing else refers to await
// finalization, so read the tasks' values first.
class WorldBuilder {
 public:
  // The world is empty.
  explicit WorldBuilder(World& world);
  ~WorldBuilder();

  // max_object() will be at least this.
  void set_max_object(ObjId id);

  // After these, world.find() finds the object.
  Object& add_object(ObjId id, ObjectHead head);
  Object& add_anonymous(std::uint64_t id, ObjectHead head);

  // A reference to an entity, which may be added later. Waifs and anonymous objects share one
  // range of ids, from 1. One that is never added is invalid.
  Value anonymous(std::uint64_t id);
  Value waif(std::uint64_t id);

  // Each appends.
  void define_property(Object& object, Value name);
  void add_verb(Object& object, Verb verb);

  // Either the slots that Object::slots had, in any order, named by world.symbols().intern()...
  void add_slot(Object& object, Symbol name, Value value, ObjId owner, std::uint8_t perms);
  // ...or one for every property, in the order of DenseLayout. Their names are ignored, and so is
  // the head's inheriting_owner.
  void set_dense_slots(Object& object, std::vector<Slot> slots);

  // Either the heads have ranks, or these give the order; ties go by number. Each list holds
  // exactly the objects whose heads put them there, in the case of players by their flag.
  void order_children(Object& object, std::vector<ObjId> children);
  void order_contents(Object& object, std::vector<ObjId> contents);
  void order_players(std::vector<ObjId> players);

  void add_waif(std::uint64_t id, ObjId class_id, ObjId owner, bool finalized = false);
  // Either by name, without the prefix, or by its index in DenseLayout::waif_properties().
  void set_waif_property(std::uint64_t id, std::string_view name, Value value);
  void set_dense_waif_property(std::uint64_t id, std::size_t index, Value value);

  // For a textdump's values pending finalization, in its order.
  void queue_finalization(Value entity);

  // Links and validates. Afterwards only anonymous() and waif() may be called.
  void finish();

 private:
  struct Parts;

  World& world_;
  std::unique_ptr<Parts> parts_;
};

}  // namespace mood
