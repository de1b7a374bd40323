// What the server and its service manager tell each other. Without one, nothing happens.
#pragma once

#include <string_view>
#include <vector>

#include "vm/platform/clock.h"

namespace mood::systemd {

// False if no manager is listening.
bool notify_ready(std::string_view status);
void notify_stopping();
void notify_alive(std::string_view status);

// How soon the manager expects each notify_alive(); 0 if it does not watch.
Microseconds watchdog_interval();

struct PassedSocket {
  int descriptor;
  // From the socket unit's FileDescriptorName=, which may be "tls", "proxy" or "proxy-tls".
  bool tls;
  bool proxied;
};

// The sockets of socket activation, once. Throws Failure for one that is not a TCP listener.
std::vector<PassedSocket> take_sockets();

}  // namespace mood::systemd
