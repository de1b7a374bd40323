// Runs an operator's code in a world that has no server: a stopped one, or a copy of its past.
#pragma once

#include <functional>
#include <string_view>

#include "config/settings.h"
#include "vm/tasks/state/reports.h"

namespace mood {

// Runs the code as the first wizard, with no start-up hooks, and stores what it did. Warnings go to
// standard error. Throws Failure if there is no wizard, or if the code does not compile. The result
// is passed to `use_result` rather than returned, because its values must not outlive their world.
void run_in_stopped_world(const Settings& settings, std::string_view code,
                          const std::function<void(const TaskResult&)>& use_result);

// The same, in a copy of the world as it was at a typed time, which it names on standard error. The
// copy's clock starts from then, its waiting tasks are held, and it is thrown away afterwards.
void run_in_past_world(const Settings& settings, std::string_view time, std::string_view code,
                       const std::function<void(const TaskResult&)>& use_result);

// Loads the world as a start does, which corrects $maxint and $minint, and stores it. No code runs.
void settle_stopped_world(const Settings& settings);

}  // namespace mood
