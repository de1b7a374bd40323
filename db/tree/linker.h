// Joins a tree's objects into a world once every file is read, naming the line of any mistake.
#pragma once

#include <span>

#include "db/diagnostics/log.h"
#include "db/tree/object_reader.h"

namespace mood::tree {

// Calls builder.finish(), and then applies the overrides that were left for later. The orders of
// players, children and contents need not be complete or current: objects that do not belong are
// ignored, and those that an order lacks go last, by number. Throws FileError.
void link_objects(std::span<ObjectDraft> drafts, std::span<const ObjId> player_order, World& world,
                  WorldBuilder& builder, Log& log);

}  // namespace mood::tree
