// Carries a change to one property down through an object's descendants.
//
// In MOO, each object behaves as if it had its own copy of every inherited property's owner and
// permissions, made when it inherited the property. Here an object with no slot takes them from its
// ancestors instead. So a change to an ancestor may mean adding or removing descendants' slots, for
// each descendant to see what it would see if it had such a copy.
#pragma once

#include <span>
#include <vector>

#include "db/world/world.h"

namespace mood {

// What one object has for one property, whether or not it has a slot. The *terms* are the definer,
// the owner and the permissions.
struct Holding {
  bool has_same_terms(const Holding& other) const {
    return definer == other.definer && owner == other.owner && perms == other.perms;
  }

  const Object* definer = nullptr;  // Null if it has no such property.
  ObjId owner = kNothing;
  std::uint8_t perms = 0;
  Value value = Value::clear();  // The object's own value, or clear if it has none.
};

// The terms on which the object's parents hand the property down to it. The value is left clear.
Holding handed_down(World& world, const Object& object, Symbol symbol);

// One object, the *root*, with all its descendants. To use it, call holdings(), change the root,
// and pass those holdings to settle(). In between, only the root's parents and slots may change.
// Afterwards the caller must renew the shapes below the root.
class Lineage {
 public:
  Lineage(World& world, Object& root);
  // For a change that adds properties to the root or takes them away. The anonymous descendants
  // that such a change dooms (invalidation.h) are left out of the lineage, and the caller must
  // invalidate them before it makes the change. `spared` lists anonymous objects to keep.
  static Lineage without_doomed(World& world, Object& root, std::span<const Value> spared = {});

  std::span<Object* const> doomed() const { return doomed_; }

  // The root and all below it, anonymous objects included, with parents before their children.
  std::span<Object* const> objects() const { return objects_; }

  // The holding of each of objects(), in the same order. `above` is what the root's parents hand
  // down.
  std::vector<Holding> holdings(Symbol symbol, const Holding& above) const;

  // Adds and removes slots to suit the change. `above` is what the root's parents hand down after
  // the change, and `before` is what holdings() returned before it. If the property is being
  // renamed, `renamed` is the holdings under its old name.
  //
  // An object that still gets the property from the same definer as in `before` or in `renamed`
  // keeps that holding. Any other object inherits the property afresh, or loses it. Returns the
  // numbers of the objects that lost the holding which they had in `before`, sorted.
  std::vector<ObjId> settle(Symbol symbol, const Holding& above, std::span<const Holding> before,
                            std::span<const Holding> renamed = {});

 private:
  static constexpr std::size_t kOutside = SIZE_MAX;

  struct Parent {
    Object* object = nullptr;
    std::size_t index = kOutside;  // Its index in `objects_`, or kOutside if it is not there.
  };

  Lineage(World& world, Object& root, bool dooms, std::span<const Value> spared);

  void gather(Object& root, bool dooms, std::span<const Value> spared);
  Holding from_parents(std::size_t index, Symbol symbol, std::span<const Holding> earlier) const;

  World& world_;
  std::vector<Object*> objects_;
  std::vector<Object*> doomed_;  // One with several parents may be here more than once.
  // The parents of objects_[i] lie in `parents_` from parent_ends_[i - 1] up to parent_ends_[i].
  // The root's parents are not listed.
  std::vector<Parent> parents_;
  std::vector<std::size_t> parent_ends_;
};

}  // namespace mood
