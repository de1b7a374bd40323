// Visits an object's ancestors in lookup order: depth first, each once, without recursion.
#pragma once

#include <memory>
#include <unordered_set>
#include <vector>

#include "db/objects/object_table.h"

namespace mood {

// A walk allocates nothing until it meets an object with several parents.
class AncestorWalk {
 public:
  // `parents` has the form of Object::parents, and must outlive the walk.
  AncestorWalk(const ObjectTable& objects, const Value& parents)
      : objects_(objects), parents_(&parents) {}

  // Returns the next ancestor, or null when there are no more.
  Object* next() {
    const std::span<const Value> parents = parents_in(*parents_);
    if (!branches_ && parents.size() <= 1) {
      return parents.empty() ? nullptr : enter(objects_.find(parents[0].as_obj()));
    }
    return next_of_branches(parents);
  }

  // Whether the walk has yet to branch. If so, all that is left to visit is the ancestors of the
  // object last returned, so an answer cached for that object holds for the rest of the walk.
  bool is_linear() const { return !branches_; }

 private:
  struct Branches {
    std::vector<Object*> pending;
    std::unordered_set<const Object*> seen;
  };

  Object* enter(Object* object) {
    parents_ = &object->parents;
    return object;
  }
  Object* next_of_branches(std::span<const Value> parents);

  const ObjectTable& objects_;
  const Value* parents_;
  std::unique_ptr<Branches> branches_;
};

// Assertions that repeat a cached lookup skip objects with a long ancestry, to stay cheap.
bool has_few_ancestors(const ObjectTable& objects, const Object& object);

}  // namespace mood
