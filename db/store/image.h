// A whole world at rest, with what only a store can hold.
#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "db/loading/whole_world.h"
#include "db/store/task_source.h"

namespace mood {

// Small values that the server keeps beside the world. They hold no waif or anonymous object.
using Notes = std::map<std::string, Value, std::less<>>;

struct WorldImage : WholeWorld {
  Notes notes;
};

}  // namespace mood
