// The parts of a World that only db's own functions may touch, since they must change in step.
#pragma once

#include "db/entities/entities.h"
#include "db/journal/journal.h"
#include "db/lookup/links.h"
#include "db/lookup/shapes.h"
#include "db/world/world.h"

namespace mood {

// The entities come first and so are destroyed last, because the rest may hold references to them.
struct WorldInternals {
  WorldInternals(ObjectTable& table, Text text)
      : objects(table),
        shapes(table),
        links(table, shapes),
        undo(table, links, shapes, entities, text),
        journal(undo, table, entities) {}

  ObjectTable& objects;
  Entities entities;
  Shapes shapes;
  Links links;
  UndoLog undo;
  Journal journal;
};

inline WorldInternals& internals_of(const World& world) {
  return *world.internals_;
}

}  // namespace mood
