// What becomes of waifs and anonymous objects that nothing can reach. Between tasks:
//
//   while (auto value = begin_finalization(world)) {
//     ...run (*value):recycle() as a server task, until it ends or first waits...
//     finish_finalization(world, *value);
//   }
#pragma once

#include <optional>
#include <vector>

#include "db/world/world.h"

namespace mood {

// Whether begin_finalization() has work to do. Cheap.
bool needs_finalization(const World& world);

// Commits, collects cycles if that is due, and frees the abandoned entities that have no `recycle`
// verb to run. Returns the next entity that has one, or nothing at the end of a round. An entity
// that those verbs abandon waits for a later loop, so ask needs_finalization() again before
// sleeping.
std::optional<Value> begin_finalization(World& world);
// Call it after running the verb. An anonymous object is recycled, and so is invalid from here on.
// A waif is left alone, and lives for as long as anything refers to it.
void finish_finalization(World& world, const Value& value);

// The queued entities whose `recycle` verb has yet to run, in a textdump's order. A store need not
// keep this list, because any entity that nothing refers to after loading is queued again.
std::vector<Value> pending_finalization(const World& world);

// Asks the next begin_finalization() to look for cycles.
void request_cycle_collection(World& world);
// Looks for cycles at once, and queues the anonymous objects that only cycles keep alive. Call it
// between transactions.
void collect_cycles(World& world);

}  // namespace mood
