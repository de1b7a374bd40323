// Writes a world as a textdump, holding only one task in its stored form at a time.
#pragma once

#include <cstddef>
#include <functional>
#include <span>

#include "db/diagnostics/log.h"
#include "db/loading/whole_world.h"
#include "db/textdump/value_writer.h"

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
  // A textdump cannot hold these, so they are only counted in a warning.
  std::size_t channels = 0;
  std::size_t scopes = 0;
};

// Whatever a textdump cannot hold is named in a warning.
void stream_dump(const StreamedWorld& source, const textdump::Sink& sink, const Progress& progress,
                 Log& log);

}  // namespace mood::classic
