// The two kinds of value that have an identity: anonymous objects and waifs.
#pragma once

#include <vector>

#include "db/diagnostics/invariant.h"
#include "db/value/value.h"

namespace mood {

class Entity;
struct Object;

// Decides what becomes of an entity when its last reference goes. A world's keeper is its Entities
// (db/entities/entities.h).
class Keeper {
 public:
  virtual ~Keeper() = default;
  // This is called from a destructor, so it must only take note of the entity: it may neither run
  // MOO code nor recurse.
  virtual void abandoned(Type type, Entity& entity) noexcept = 0;
};

// The part of the block that waifs and anonymous objects have in common.
class Entity : public Counted {
 public:
  // If this is null, the entity is simply deleted when its last reference goes.
  Keeper* keeper = nullptr;
  // Unique in its world, and the same after a restart.
  std::uint64_t id = 0;
};

// The block that a value of Type::Anon points to. It outlives the object if that is recycled.
class Anon : public Entity {
 public:
  // Null once the object is recycled. It is also null in the invalid_anon() that stands in for an
  // object which a programmer may not see.
  Object* object = nullptr;
};

struct WaifProperty {
  Value name;  // Without the colon that its definition on the class has.
  Value value;
};

// A lightweight object that takes its verbs, and its properties' default values, from its class.
class Waif : public Entity {
 public:
  ObjId class_id = kNothing;
  ObjId owner = kNothing;
  std::vector<WaifProperty> properties;  // Only those that have been set.
};

// An anonymous object that is not valid and belongs to no world.
inline Value invalid_anon() {
  return Value::adopt(Type::Anon, new Anon);
}

inline Value::Value(const Anon& anon) noexcept : Value(Type::Anon, anon) {}
inline Value::Value(const Waif& waif) noexcept : Value(Type::Waif, waif) {}

inline Anon& Value::as_anon() const {
  MOOD_ASSERT(is(Type::Anon));
  return const_cast<Anon&>(static_cast<const Anon&>(block()));
}

inline Waif& Value::as_waif() const {
  MOOD_ASSERT(is(Type::Waif));
  return const_cast<Waif&>(static_cast<const Waif&>(block()));
}

}  // namespace mood
