#include "db/lookup/cache_budget.h"

#include "db/lookup/ancestor_walk.h"
#include "db/lookup/shapes.h"

namespace mood {

namespace {

// A verb may have several names, and a name that is not found is cached too.
constexpr std::size_t kEntriesPerName = 4;

std::size_t cache_bytes(const ShapeState& shape) {
  return shape.properties.bytes() + shape.verbs.bytes();
}

}  // namespace

void CacheBudget::empty(ShapeState& shape) {
  if (shape.properties.is_enlarged() || shape.verbs.is_enlarged()) {
    std::erase(enlarged_, &shape);
  }
  shape.properties.clear();
  shape.verbs.clear();
  shape.breadth = 0;
}

std::size_t CacheBudget::bytes() const {
  std::size_t total = 0;
  for (const ShapeState* shape : enlarged_) {
    total += cache_bytes(*shape);
  }
  return total;
}

bool CacheBudget::deserves_more(const Object& object, std::size_t entries) const {
  ShapeState& shape = shape_of(object);
  if (shape.breadth == 0) {
    shape.breadth = 1 + verbs_of(object).size();
    AncestorWalk walk(objects_, object.parents);
    while (const Object* ancestor = walk.next()) {
      shape.breadth += 1 + verbs_of(*ancestor).size() + definitions_of(*ancestor).size();
    }
  }
  return entries < shape.breadth * kEntriesPerName;
}

// The shape that has just grown is never emptied, even if it passes the budget by itself.
void CacheBudget::note_growth(const Object& object) {
  ShapeState* const grown = &shape_of(object);
  std::erase(enlarged_, grown);
  enlarged_.push_back(grown);
  for (std::size_t total = bytes(); total > kMostBytes && enlarged_.front() != grown;) {
    total -= cache_bytes(*enlarged_.front());
    empty(*enlarged_.front());
  }
}

}  // namespace mood
