// Makes the map with which argon2() and curl() report a failure.
#pragma once

#include <utility>

#include "db/value/map.h"

namespace mood {

// What argon2() and curl() return, rather than raise, when their work fails.
inline Value error_map(Error error, Value message) {
  return map_of({{"error", error}, {"message", std::move(message)}});
}

}  // namespace mood
