// Readies a stored world to run.
#pragma once

namespace mood {

class Vm;
class Store;
class World;

// Loads the store into `world`, which must be empty, and its tasks into the Vm's scheduler. From
// then on the store tracks the changes to both. It also empties kCompleteDumpNote, corrects $maxint
// and $minint, and kills the tasks that were in read() if the dialect keeps none. It runs no task.
void load_stored_world(Store& store, World& world, Vm& vm);

}  // namespace mood
