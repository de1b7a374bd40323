// Finds what would stop a server from starting, without making or changing any file.
//
// `mood serve` runs this before it does anything else, and `mood config` runs it alone, so the two
// refuse the same things in the same words. Only the header of the world is read: damage further in
// is for `mood check` to find.
#pragma once

#include <string>
#include <vector>

#include "config/settings.h"
#include "server/daemon/listen_plan.h"

namespace mood {

// Warnings of faults that need not stop the server, a sentence each.
using Doubts = std::vector<std::string>;

// Throws std::runtime_error with the first fault. If the world is being served, ports and sockets
// that are in use are taken to be that server's own.
Doubts check_start(const Settings& settings, const ListenPlan& plan);

}  // namespace mood
