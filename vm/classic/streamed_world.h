// A world on its way to a textdump, whose tasks are in their stored form only one at a time.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "db/loading/whole_world.h"

namespace mood::classic {

// The world's open transaction must have no changes.
struct StreamedWorld {
  World& world;
  std::size_t task_count = 0;
  // Gives the tasks by their place in the order in which they are due to run. A dump rounds times
  // to the second, and a server that reads it keeps the dump's order among tasks with equal times.
  // Each task is asked for more than once.
  std::function<StoredTask(std::size_t place)> task_at;
  std::span<const FormerConnection> connections;
  // A textdump cannot hold these, so they are only counted.
  std::size_t channels = 0;
  std::size_t scopes = 0;
};

}  // namespace mood::classic
