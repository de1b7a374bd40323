// Gives objects their shapes, and renews the stamps of those whose answers a change can affect.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <span>
#include <unordered_map>
#include <vector>

#include "db/lookup/found.h"
#include "db/lookup/lookup_cache.h"
#include "db/objects/object_table.h"

namespace mood {

// Whether a search may stop at an ancestor whose shape remembers the answer.
enum class Caches : std::uint8_t { Trusted, Ignored };

struct RememberedProperty {
  std::uint32_t key = 0;
  InheritedProperty inherited;
  const Object* definer = nullptr;
};

struct RememberedVerb {
  std::uint32_t key = 0;
  Value name;
  FoundVerb found;
};

struct ShapeState : Shape {
  std::vector<Object*> parents;
  std::size_t users = 0;
  bool is_shared = true;
  // Its users that are some shape's parent: a walk downward visits no other object.
  std::set<Object*> branches;
  LookupCache<RememberedProperty> properties;
  LookupCache<RememberedVerb> verbs;
};

inline ShapeState& shape_of(const Object& object) {
  return *static_cast<ShapeState*>(object.shape);
}

// Calls that an inline cache answers never get as far as these counts.
struct VerbLookupCounts {
  Int hits = 0;
  Int negative_hits = 0;
  Int misses = 0;
  Int renewals = 0;
};

class Shapes {
 public:
  explicit Shapes(const ObjectTable& objects) : objects_(objects) {}

  // Neither renews anything.
  void attach(Object& object);
  void detach(Object& object);

  // After a change to an object's parents or to which values it holds.
  void renew_below(const Object& object);
  // After a change to its verbs.
  void reshape(Object& object);
  // Both, for many objects in one walk.
  void reshape(std::span<Object* const> objects);

  VerbLookupCounts& counts() { return counts_; }
  // How many shapes remember no verb, one verb, and so on; the last counts all fuller ones too.
  std::vector<Int> verb_histogram(std::size_t size) const;

 private:
  std::unique_ptr<ShapeState> make(std::vector<Object*> parents);
  ShapeState& shared_shape(const Object& object);
  std::vector<Object*> parents_of(const Object& object) const;
  void discard_shared(ShapeState& shape);
  void renew(std::vector<ShapeState*> pending);

  const ObjectTable& objects_;
  std::uint64_t last_stamp_ = 0;
  std::map<std::vector<Object*>, std::unique_ptr<ShapeState>> shared_;
  std::unordered_map<const Object*, std::unique_ptr<ShapeState>> own_;
  VerbLookupCounts counts_;
};

}  // namespace mood
