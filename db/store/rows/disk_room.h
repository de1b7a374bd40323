// How much more a world's file may take.
#pragma once

#include <cstdint>

#include "db/value/value.h"

namespace mood {

struct DiskRoom {
  // What may be added before only wizards may add freely. It is negative past that point.
  Int bytes = INT64_MAX / 2;
  // How far past that point everyone else may go, all together.
  Int margin = 0;
  bool is_of_disk = false;  // It is the disk that sets this bound, and not the operator's limit.
};

}  // namespace mood
