// Decides whether the classic form starts from its input dump or carries on from its store.
#pragma once

#include "db/diagnostics/log.h"
#include "server/classic/classic_options.h"

namespace mood {

// Leaves the store to run on at `options.settings.world`. If it throws, no work has been lost.
void prepare_store(const ClassicOptions& options, Log& log);

}  // namespace mood
