// Writes the running world itself as a textdump, with no second copy of it.
#pragma once

#include <span>

#include "db/diagnostics/log.h"
#include "db/loading/whole_world.h"
#include "db/textdump/value_writer.h"

namespace mood {

class Scheduler;

// Gives the same bytes as an export of the world's store in ExportFormat::Classic would, with two
// exceptions. A stored task that could not be restored is left out, with a warning. And a task from
// another server's dump that has not run since is written as it was restored, so a variable that
// its code cannot read may differ. Call it only between tasks.
void dump_live_world(Scheduler& scheduler, std::span<const FormerConnection> connections,
                     bool explains_fallback, const textdump::Sink& sink, Log& log);

}  // namespace mood
