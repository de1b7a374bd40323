// Works out where the server will listen, early enough that a port in use is reported before the
// world is loaded.
#pragma once

#include <string>
#include <vector>

#include "config/settings.h"
#include "net/network.h"

namespace mood {

using ListenPlan = std::vector<net::ListenRequest>;

// Returns the sockets that systemd passed, if any, and otherwise each configured port on each
// configured address. Throws Failure if there is nothing to listen on, or if another program is
// listening on one of the ports.
ListenPlan plan_listeners(const Settings& settings);

// Each configured port on each configured address, whether or not it can be opened.
ListenPlan configured_listeners(const Settings& settings);
net::ListenRequest request_for(const std::string& address, Settings::Number port);
// Throws Failure if the plan is empty.
void require_listener(const ListenPlan& plan);

// The errno that opening the port would meet, or 0. The probe binds but does not listen, so no
// client can connect to it. A host name that cannot be found gives 0.
int bind_error(const net::ListenRequest& request);
// The start of a message about such an error.
std::string listen_attempt(const net::ListenRequest& request);

bool is_loopback(const net::ListenRequest& request);

}  // namespace mood
