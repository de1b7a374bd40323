#include "db/lookup/ancestor_walk.h"

namespace mood {

Object* AncestorWalk::next_of_branches(std::span<const Value> parents) {
  if (!branches_) {
    branches_ = std::make_unique<Branches>();
  }
  std::vector<Object*>& pending = branches_->pending;
  for (auto parent = parents.rbegin(); parent != parents.rend(); ++parent) {
    pending.push_back(objects_.find(*parent));
  }
  while (!pending.empty()) {
    Object* object = pending.back();
    pending.pop_back();
    if (branches_->seen.insert(object).second) {
      return enter(object);
    }
  }
  return nullptr;
}

const Object* parent_to_tell(const ObjectTable& objects, const Object& object, std::size_t steps) {
  constexpr std::size_t kLongSearchSteps = 256;
  const std::span<const Value> parents = parents_in(object.parents);
  return steps >= kLongSearchSteps && parents.size() == 1 ? objects.find(parents[0]) : nullptr;
}

bool has_few_ancestors(const ObjectTable& objects, const Object& object) {
  constexpr int kFewAncestors = 32;
  AncestorWalk walk(objects, object.parents);
  for (int count = 0; count <= kFewAncestors; ++count) {
    if (walk.next() == nullptr) {
      return true;
    }
  }
  return false;
}

}  // namespace mood
