#include "db/world/world.h"

#include "db/world/world_internals.h"

namespace mood {

World::World(StringMode mode)
    : text_(mode),
      symbols_(text_),
      internals_(std::make_unique<WorldInternals>(objects_, text_)),
      journal_(internals_->journal) {}

// Objects may hold references to entities, so they must be destroyed before the internals are.
World::~World() {
  objects_.resize(0);
}

}  // namespace mood
