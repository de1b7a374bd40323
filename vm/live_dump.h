// Writes the running world itself as a textdump, with no second copy of it.
#pragma once

#include <span>

#include "db/diagnostics/log.h"
#include "db/loading/whole_world.h"
#include "db/textdump/value_writer.h"

namespace mood {

class Scheduler;

// Gives the same bytes as an export of the world's store would, but for stored tasks that could not
// be restored, which are left out with a warning. Call it only between tasks.
void dump_live_world(Scheduler& scheduler, std::span<const FormerConnection> connections,
                     const textdump::Sink& sink, Log& log);

}  // namespace mood
