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

// Commits, collects cycles if that is due, frees what has no `recycle` verb to run, and returns
// the next value that has one. What those verbs abandon in turn waits for a later loop, so ask
// needs_finalization() again before sleeping.
std::optional<Value> begin_finalization(World& world);
// An anonymous object is invalid from here on. A waif lives while anything refers to it.
void finish_finalization(World& world, const Value& value);

// What still awaits its verb, in a textdump's order. A store need not keep this: whatever nothing
// refers to after loading is queued again.
std::vector<Value> pending_finalization(const World& world);

// Asks the next begin_finalization() to look for cycles.
void request_cycle_collection(World& world);
// Looks for them now, and queues what only they keep alive. Call it between transactions.
void collect_cycles(World& world);

}  // namespace mood
