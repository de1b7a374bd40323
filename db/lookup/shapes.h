// Gives objects their shapes, and renews the stamps of those whose answers a change can affect.
//
// This folder finds the properties and verbs that an object inherits, and caches the answers. The
// caches belong to a *shape*, which stands for a set of objects that inherit alike. All objects
// that have the same parents and define no verb share one shape, and an object that defines a verb
// has a shape to itself. An object's own slots play no part in its shape.
//
// A shape's *stamp* is a number that no other shape has ever had. The interpreter's inline caches
// keep an answer with the stamp that it was found under, and trust it while the object's shape has
// that stamp. To *renew* a shape is to give it a new stamp and empty its caches. A change to an
// object renews only the shapes that it can affect: those of its descendants, and its own if its
// verbs changed. A cached property points at the ancestor's slot, so merely overwriting the value
// there renews nothing.
//
// To *link* an object (links.h) is to enter it in its parents' lists of children, its location's
// contents and the list of players, and to give it a shape. To *unlink* it is the reverse. Links
// and shapes are derived from the objects, so they are neither saved for rollback nor stored.
//
// property_lookup.h and verb_lookup.h do the searches, in the order of ancestor_walk.h. found.h has
// the types of their answers, and lookup_cache.h the hash table that keeps them. cache_budget.h
// decides how large such a table may grow.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <span>
#include <unordered_map>
#include <vector>

#include "db/lookup/cache_budget.h"
#include "db/lookup/found.h"
#include "db/lookup/lookup_cache.h"
#include "db/objects/object_table.h"

namespace mood {

// Whether a search may stop at an ancestor whose shape remembers the answer.
enum class Caches : std::uint8_t { Trusted, Ignored };

// An entry in a shape's cache of properties. A property that was not found is cached too.
struct RememberedProperty {
  std::uint32_t key = 0;
  InheritedProperty inherited;
  const Object* definer = nullptr;  // Null if no ancestor defines the property.
};

// An entry in a shape's cache of verbs, keyed by the name's hash. `found` is empty if there is no
// such verb.
struct RememberedVerb {
  std::uint32_t key = 0;
  Value name;
  FoundVerb found;
};

// The whole of a shape. The base class holds only the stamp, which is all that the VM needs.
struct ShapeState : Shape {
  std::vector<Object*> parents;
  std::size_t users = 0;  // How many objects have this shape.
  bool is_shared = true;  // False for the shape of one object that defines verbs.
  // The objects of this shape that are themselves a parent of some shape. A renewal goes down
  // through these alone, so it never visits the many objects that have no children.
  std::set<Object*> branches;
  LookupCache<RememberedProperty> properties;
  LookupCache<RememberedVerb> verbs;
  // How many ancestors, inherited properties and verbs the shape's objects have, plus one. It is 0
  // until CacheBudget needs it.
  std::size_t breadth = 0;
};

inline ShapeState& shape_of(const Object& object) {
  return *static_cast<ShapeState*>(object.shape);
}

// Statistics of the shapes' verb caches. A call that the interpreter's inline cache answers is not
// counted.
struct VerbLookupCounts {
  Int hits = 0;
  Int negative_hits = 0;  // The cache knew that there is no such verb.
  Int misses = 0;
  Int renewals = 0;  // How many changes have renewed at least one shape.
};

class Shapes {
 public:
  explicit Shapes(const ObjectTable& objects) : objects_(objects), budget_(objects) {}

  // attach() gives the object the shape that fits its parents and verbs, and detach() takes its
  // shape away. Neither renews any shape.
  void attach(Object& object);
  void detach(Object& object);

  // Renews the shapes of the object's descendants. Call it after changing the object's parents,
  // adding or removing a slot, changing a slot's owner or permissions, or making a slot clear or
  // not clear.
  void renew_below(const Object& object);
  // Call it after changing the object's verbs. It moves the object to or from a shape of its own if
  // need be, and renews the descendants' shapes and the object's own unshared one.
  void reshape(Object& object);
  // Does the work of reshape(), which includes that of renew_below(), for many objects in one walk.
  void reshape(std::span<Object* const> objects);

  CacheBudget& budget() { return budget_; }
  // A *step* of a search is an ancestor that it visits, or a verb whose names it tries. The total
  // measures the work that the caches have not saved.
  void count_search(std::size_t steps) { search_steps_ += steps; }
  std::uint64_t search_steps() const { return search_steps_; }

  VerbLookupCounts& counts() { return counts_; }
  // Item n is the number of shapes with n entries in their verb cache. The last item also counts
  // the shapes that have more.
  std::vector<Int> verb_histogram(std::size_t size) const;

 private:
  std::unique_ptr<ShapeState> make(std::vector<Object*> parents);
  ShapeState& shared_shape(const Object& object);
  std::vector<Object*> parents_of(const Object& object) const;
  void discard_shared(ShapeState& shape);
  void renew(std::vector<ShapeState*> pending);

  const ObjectTable& objects_;
  std::uint64_t last_stamp_ = 0;
  // The shared shapes by their parents, and the unshared shapes by their one object.
  std::map<std::vector<Object*>, std::unique_ptr<ShapeState>> shared_;
  std::unordered_map<const Object*, std::unique_ptr<ShapeState>> own_;
  CacheBudget budget_;
  std::uint64_t search_steps_ = 0;
  VerbLookupCounts counts_;
};

}  // namespace mood
