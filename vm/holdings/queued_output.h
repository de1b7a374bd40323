// How a survey learns of the output that is queued for connections, of which the VM knows nothing.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>

#include "db/value/value.h"

namespace mood::holdings {

struct QueuedOutput {
  std::uint64_t serial = 0;  // Newer connections have higher serials.
  ObjId player = kNothing;   // Negative if the connection has not logged in.
  std::size_t bytes = 0;
};

// Describes the newest connection whose serial is below the given one, if there is such a one.
using OutputFinder = std::function<std::optional<QueuedOutput>(std::uint64_t below)>;

}  // namespace mood::holdings
