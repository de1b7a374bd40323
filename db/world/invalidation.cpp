#include "db/world/invalidation.h"

#include <vector>

#include "db/dialect/differences.h"
#include "db/world/quota.h"
#include "db/world/world_internals.h"

namespace mood {

void destroy_anonymous(World& world, Object& object) {
  internals_of(world).undo.save_head(object);
  internals_of(world).links.unlink(object);
  internals_of(world).undo.bury(kept(*object.anon).release());
}

void invalidate_all(World& world, std::span<Object* const> doomed) {
  // The undo log keeps a destroyed object in memory until the transaction ends.
  for (Object* object : doomed) {
    if (is_linked(*object)) {
      return_quota(world, object->owner);
      destroy_anonymous(world, *object);
    }
  }
}

void invalidate_anonymous_children(World& world, const Object& parent) {
  if (!world.dialect().invalidates_anonymous || !parent.child_index) {
    return;
  }
  std::vector<Object*> doomed;
  for (const auto& [id, child] : parent.child_index->anonymous_children) {
    doomed.push_back(child);
  }
  invalidate_all(world, doomed);
}

}  // namespace mood
