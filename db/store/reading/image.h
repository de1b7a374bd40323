// An image: a whole world in memory that is not running, with the notes that only a store keeps.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "db/loading/whole_world.h"
#include "db/store/rows/task_source.h"

namespace mood {

// Small values that the server keeps beside the world, by name. They must hold no waif or anonymous
// object.
using Notes = std::map<std::string, Value, std::less<>>;

struct WorldImage : WholeWorld {
  Notes notes;
};

}  // namespace mood
