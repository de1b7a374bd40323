// Looks a world over before any of its dump is written: whether it fits the format, and in which
// section each task goes.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/diagnostics/log.h"
#include "db/textdump/obstacles.h"
#include "vm/classic/streamed_world.h"

namespace mood::classic {

// For each task, by its place: its state in the dump, or nothing if it is left out.
using TaskStates = std::vector<std::optional<StoredTask::State>>;

// For the current format, which has no obstacles. Whatever it cannot hold is named in a warning.
TaskStates plan_current_dump(const StreamedWorld& source, Log& log);

struct OldDumpPlan {
  textdump::Obstacles obstacles;
  // The rest counts only if there is no obstacle.
  TaskStates states;
  std::vector<std::string> warnings;
  // The builtins and predefined variables that code names and the server lacks, as a warning, or an
  // empty string. They are no obstacle, since a patched server may have them.
  std::string unknown_names;
};

// For an older format. The plan keeps the text of the first `most_kept` obstacles.
OldDumpPlan plan_old_dump(const StreamedWorld& source, int format, std::size_t most_kept);

}  // namespace mood::classic
