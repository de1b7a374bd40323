// What the server and systemd tell each other. Without a service manager, these do nothing.
#pragma once

#include <string_view>
#include <vector>

#include "vm/platform/clock.h"

namespace mood::systemd {

// Reports that the server has started. Returns false if no service manager is listening.
bool notify_ready(std::string_view status);
void notify_stopping();
// Resets the manager's watchdog, and updates the status line that it shows.
void notify_alive(std::string_view status);

// The longest that the manager waits between calls of notify_alive(), or 0 if it has no watchdog.
Microseconds watchdog_interval();

struct PassedSocket {
  int descriptor;
  // From the socket unit's FileDescriptorName=, which may be "tls", "proxy" or "proxy-tls". That
  // names every socket of its unit, so each kind of port has a unit of its own.
  bool tls;
  bool proxied;
};

// Takes the listening sockets that systemd passed by socket activation. Only the first call gets
// any. Throws Failure if one of them is not a TCP listener.
std::vector<PassedSocket> take_sockets();

}  // namespace mood::systemd
