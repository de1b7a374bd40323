// The two kinds of value that have an identity: anonymous objects and waifs.
#pragma once

#include <vector>

#include "db/diagnostics/invariant.h"
#include "db/value/value.h"

namespace mood {

class Entity;
struct Object;

// Decides what becomes of an entity that nothing refers to any more.
class Keeper {
 public:
  virtual ~Keeper() = default;
  // Called from a destructor, so it only takes note: it neither runs MOO code nor recurses.
  virtual void abandoned(Type type, Entity& entity) noexcept = 0;
};

class Entity : public Counted {
 public:
  // Without a keeper, the last reference simply deletes the entity.
  Keeper* keeper = nullptr;
  // Unique in its world, and the same after a restart.
  std::uint64_t id = 0;
};

class Anon : public Entity {
 public:
  // Null once the object is recycled, and in the stand-in for one that a programmer may not see.
  Object* object = nullptr;
};

struct WaifProperty {
  Value name;  // Without the colon that its definition on the class has.
  Value value;
};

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
