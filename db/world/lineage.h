// Carries a change to one property down through an object's descendants, so that with sparse slots
// each sees the owner and permissions that it would have if it held a copy of every property.
#pragma once

#include <span>
#include <vector>

#include "db/world/world.h"

namespace mood {

// One object's view of a property, whether or not it has a slot.
struct Holding {
  bool has_same_terms(const Holding& other) const {
    return definer == other.definer && owner == other.owner && perms == other.perms;
  }

  const Object* definer = nullptr;  // Null if it has no such property.
  ObjId owner = kNothing;
  std::uint8_t perms = 0;
  Value value = Value::clear();
};

// What the object's parents hand down to it.
Holding handed_down(World& world, const Object& object, Symbol symbol);

// Take holdings(), change the root, then settle(). In between, only the root's parents and slots
// may change. Afterwards the caller renews the shapes below the root.
class Lineage {
 public:
  Lineage(World& world, Object& root);

  // The root and all below it, anonymous objects included, with parents before their children.
  std::span<Object* const> objects() const { return objects_; }

  // One for each of objects(), given what the root's parents hand down.
  std::vector<Holding> holdings(Symbol symbol, const Holding& above) const;

  // An object that still gets the property from the definer that it had `before`, or had under its
  // old name in `renamed`, keeps that holding; any other inherits afresh. Returns the numbers of
  // the objects that lost their old holding, in order.
  std::vector<ObjId> settle(Symbol symbol, const Holding& above, std::span<const Holding> before,
                            std::span<const Holding> renamed = {});

 private:
  static constexpr std::size_t kOutside = SIZE_MAX;

  struct Parent {
    Object* object = nullptr;
    std::size_t index = kOutside;
  };

  void gather(Object& root);
  Holding from_parents(std::size_t index, Symbol symbol, std::span<const Holding> earlier) const;

  World& world_;
  std::vector<Object*> objects_;
  // The parents of object i lie from parent_ends_[i - 1] to parent_ends_[i]; the root has none.
  std::vector<Parent> parents_;
  std::vector<std::size_t> parent_ends_;
};

}  // namespace mood
