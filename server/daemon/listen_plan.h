// Works out where the server will listen, early enough that a port in use is reported before the
// world is loaded.
#pragma once

#include <vector>

#include "config/settings.h"
#include "net/network.h"

namespace mood {

using ListenPlan = std::vector<net::ListenRequest>;

// Returns the sockets that systemd passed, if any, and otherwise each configured port on each
// configured address. Throws Failure if there is nothing to listen on, or if another program is
// listening on one of the ports.
ListenPlan plan_listeners(const Settings& settings);

bool is_loopback(const net::ListenRequest& request);

}  // namespace mood
