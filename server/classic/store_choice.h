// Decides whether the classic form starts from its input dump or carries on from its store.
#pragma once

#include "db/diagnostics/log.h"
#include "server/classic/classic_options.h"

namespace mood {

// Makes sure that the store to run on is at `options.settings.world`, by keeping the one that is
// there or by importing the input dump. If it throws, no work has been lost.
void prepare_store(const ClassicOptions& options, Log& log);

}  // namespace mood
