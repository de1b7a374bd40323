// Readies a stored world to run.
#pragma once

namespace mood {

class Vm;
class Store;
class World;

// Fills the empty world and the vm's scheduler, and has the store follow both. Runs no task.
void load_stored_world(Store& store, World& world, Vm& vm);

}  // namespace mood
