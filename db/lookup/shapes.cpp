#include "db/lookup/shapes.h"

#include <algorithm>

#include "db/diagnostics/invariant.h"
#include "db/objects/child_index.h"

namespace mood {

namespace {

bool has_dependents(const Object& object) {
  return object.child_index && !object.child_index->dependents.empty();
}

void add_dependents(std::vector<ShapeState*>& shapes, const Object& object) {
  if (object.child_index) {
    shapes.insert(shapes.end(), object.child_index->dependents.begin(),
                  object.child_index->dependents.end());
  }
}

// Removes a shape that is about to be destroyed from its parents' indexes.
void leave_parents(ShapeState& shape) {
  for (Object* parent : shape.parents) {
    ChildIndex& index = *parent->child_index;
    index.dependents.erase(&shape);
    if (index.child_shape == &shape) {
      index.child_shape = nullptr;
    }
    if (index.dependents.empty() && parent->shape != nullptr) {
      shape_of(*parent).branches.erase(parent);
    }
  }
}

}  // namespace

std::vector<Object*> Shapes::parents_of(const Object& object) const {
  std::vector<Object*> parents;
  for (const Value& parent : parents_in(object.parents)) {
    parents.push_back(objects_.find(parent));
  }
  return parents;
}

std::unique_ptr<ShapeState> Shapes::make(std::vector<Object*> parents) {
  auto shape = std::make_unique<ShapeState>();
  shape->stamp = ++last_stamp_;
  shape->parents = std::move(parents);
  for (Object* parent : shape->parents) {
    child_index_of(*parent).dependents.insert(shape.get());
    if (parent->shape != nullptr) {
      shape_of(*parent).branches.insert(parent);
    }
  }
  return shape;
}

ShapeState& Shapes::shared_shape(const Object& object) {
  const std::span<const Value> parents = parents_in(object.parents);
  ChildIndex* index = parents.size() == 1 ? &child_index_of(*objects_.find(parents[0])) : nullptr;
  if (index != nullptr && index->child_shape != nullptr) {
    return *index->child_shape;
  }
  const auto [entry, is_new] = shared_.try_emplace(parents_of(object));
  if (is_new) {
    entry->second = make(entry->first);
  }
  if (index != nullptr) {
    index->child_shape = entry->second.get();
  }
  return *entry->second;
}

void Shapes::attach(Object& object) {
  if (verbs_of(object).empty()) {
    object.shape = &shared_shape(object);
  } else {
    std::unique_ptr<ShapeState> own = make(parents_of(object));
    own->is_shared = false;
    object.shape = own.get();
    own_.emplace(&object, std::move(own));
  }
  ShapeState& shape = shape_of(object);
  ++shape.users;
  if (has_dependents(object)) {
    shape.branches.insert(&object);
  }
}

// A shared shape with one parent (that parent's `child_shape`) is kept after its last user goes, so
// that creating and recycling one object after another finds the caches warm. An unused one is
// discarded when its parent is detached. The shape with no parents is always kept.
void Shapes::detach(Object& object) {
  ShapeState& shape = shape_of(object);
  shape.branches.erase(&object);
  object.shape = nullptr;
  if (!shape.is_shared) {
    leave_parents(shape);
    budget_.empty(shape);
    own_.erase(&object);
  } else if (--shape.users == 0) {
    const bool is_kept =
        shape.parents.empty() || (shape.parents.size() == 1 && shape.parents[0]->shape != nullptr);
    if (!is_kept) {
      discard_shared(shape);
    }
  }
  ShapeState* child_shape = object.child_index ? object.child_index->child_shape : nullptr;
  if (child_shape != nullptr && child_shape->users == 0) {
    discard_shared(*child_shape);
  }
}

void Shapes::discard_shared(ShapeState& shape) {
  MOOD_ASSERT(shape.is_shared && shape.users == 0);
  leave_parents(shape);
  budget_.empty(shape);
  shared_.erase(shared_.find(shape.parents));
}

void Shapes::renew(std::vector<ShapeState*> pending) {
  // A stamp above this one was given by this very walk. With multiple inheritance a shape can be
  // reached by several paths, and that is how it is renewed only once.
  const std::uint64_t last_old_stamp = last_stamp_;
  counts_.renewals += pending.empty() ? 0 : 1;
  while (!pending.empty()) {
    ShapeState& shape = *pending.back();
    pending.pop_back();
    if (shape.stamp > last_old_stamp) {
      continue;
    }
    shape.stamp = ++last_stamp_;
    budget_.empty(shape);
    for (const Object* branch : shape.branches) {
      add_dependents(pending, *branch);
    }
  }
}

void Shapes::renew_below(const Object& object) {
  if (has_dependents(object)) {
    std::vector<ShapeState*> pending;
    add_dependents(pending, object);
    renew(std::move(pending));
  }
}

void Shapes::reshape(Object& object) {
  Object* const only = &object;
  reshape({&only, 1});
}

void Shapes::reshape(std::span<Object* const> objects) {
  for (Object* object : objects) {
    if (shape_of(*object).is_shared != verbs_of(*object).empty()) {
      detach(*object);
      attach(*object);
    }
  }
  std::vector<ShapeState*> pending;
  for (const Object* object : objects) {
    if (shape_of(*object).is_shared) {
      add_dependents(pending, *object);
    } else {
      pending.push_back(&shape_of(*object));
    }
  }
  renew(std::move(pending));
}

std::vector<Int> Shapes::verb_histogram(std::size_t size) const {
  std::vector<Int> histogram(size);
  const auto count = [&](const auto& shapes) {
    for (const auto& entry : shapes) {
      ++histogram[std::min(entry.second->verbs.size(), size - 1)];
    }
  };
  count(shared_);
  count(own_);
  return histogram;
}

}  // namespace mood
