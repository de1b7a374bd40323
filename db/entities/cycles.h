// Finds the anonymous objects that only cycles of references keep alive.
#pragma once

namespace mood {

class Entities;

// Queues for finalization each anonymous object that nothing but such cycles can reach. Call it
// between transactions.
void collect_cycles(Entities& entities);

}  // namespace mood
