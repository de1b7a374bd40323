// Counts what tasks and channels hold.
#pragma once

namespace mood {
class Scopes;
class World;
struct Channel;
struct Task;
}  // namespace mood

namespace mood::holdings {

class Tally;

// Each returns false if the effort ran out; see Tally.

// Counts the task's frames, its mailbox, and the outcomes that are kept for it, also in the scopes
// that it opened. They are charged to the outermost programmer on its stack that is not a wizard,
// or to the outermost if all are wizards.
bool count_task(Tally& tally, const World& world, const Scopes& scopes, const Task& task);
bool count_channel(Tally& tally, const Channel& channel);

}  // namespace mood::holdings
