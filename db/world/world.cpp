#include "db/world/world.h"

#include "db/dialect/differences.h"
#include "db/world/world_internals.h"

namespace mood {

World::World(StringMode mode, const Dialect& dialect)
    : text_(mode),
      symbols_(text_, dialect),
      settings_{.forgets_moves = !dialect.has_last_move},
      internals_(std::make_unique<WorldInternals>(objects_, text_)),
      journal_(internals_->journal),
      dialect_(dialect) {}

// Objects may hold references to entities, so they must be destroyed before the internals are.
World::~World() {
  objects_.resize(0);
}

}  // namespace mood
