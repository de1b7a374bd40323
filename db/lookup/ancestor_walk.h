// Visits an object's ancestors in lookup order: depth first, each once, without recursion.
#pragma once

#include <memory>
#include <span>
#include <unordered_set>
#include <vector>

#include "db/objects/object_table.h"

namespace mood {

// A walk allocates nothing until it meets an object with several parents.
class AncestorWalk {
 public:
  // `parents` has the form of Object::parents, and must outlive the walk.
  AncestorWalk(const ObjectTable& objects, const Value& parents)
      : objects_(objects), parents_(parents_in(parents)) {}

  // Returns the next ancestor, or null when there are no more.
  Object* next() {
    if (!branches_ && parents_.size() <= 1) {
      return parents_.empty() ? nullptr : enter(objects_.find(parents_[0].as_obj()));
    }
    return next_of_branches(parents_);
  }

  // Does not go on to the parents of the object last returned, unless another path leads to them.
  void skip_ancestors_of_last() { parents_ = {}; }

 private:
  struct Branches {
    std::vector<Object*> pending;
    std::unordered_set<const Object*> seen;
  };

  Object* enter(Object* object) {
    parents_ = parents_in(object->parents);
    return object;
  }
  Object* next_of_branches(std::span<const Value> parents);

  const ObjectTable& objects_;
  std::span<const Value> parents_;  // Those of the object last returned.
  std::unique_ptr<Branches> branches_;
};

// The object's parent, if it has just one and a search of `steps` steps was long, or else null. The
// answer to such a search is cached for the parent too, where the object's siblings will find it.
const Object* parent_to_tell(const ObjectTable& objects, const Object& object, std::size_t steps);

// Assertions that repeat a cached lookup skip objects with a long ancestry, to stay cheap.
bool has_few_ancestors(const ObjectTable& objects, const Object& object);

}  // namespace mood
