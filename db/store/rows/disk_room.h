// How much more a world's file may take.
#pragma once

#include <cstdint>
#include <functional>

#include "db/value/value.h"

namespace mood {

struct DiskRoom {
  // What may be added before only wizards may add freely. It is negative past that point.
  Int bytes = INT64_MAX / 2;
  // What everyone else may still add past that point, all together.
  Int margin = 0;
  bool is_of_disk = false;  // It is the disk that sets this bound, and not the operator's limit.
};

struct DiskGauge {
  // Is given an estimate of what has been committed in memory, before its group is cut.
  std::function<void(Int bytes)> note_added;
  std::function<DiskRoom()> measure;
};

}  // namespace mood
