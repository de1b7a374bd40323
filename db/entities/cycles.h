// Finds the anonymous objects that only cycles of references keep alive.
#pragma once

namespace mood {

class Entities;

// Queues those objects for finalization. Call it between transactions.
void collect_cycles(Entities& entities);

}  // namespace mood
