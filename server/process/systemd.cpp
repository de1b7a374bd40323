#include "server/process/systemd.h"

#include <sys/socket.h>
#include <systemd/sd-daemon.h>

#include <cstdint>
#include <cstdlib>
#include <string>

#include "server/process/failure.h"
#include "server/process/server_log.h"

namespace mood::systemd {
namespace {

bool notify(const std::string& state) {
  return sd_notify(0, state.c_str()) > 0;
}

}  // namespace

bool notify_ready(std::string_view status) {
  return notify("READY=1\nSTATUS=" + escape_for_log(status));
}

void notify_stopping() {
  notify("STOPPING=1");
}

void notify_alive(std::string_view status) {
  notify("WATCHDOG=1\nSTATUS=" + escape_for_log(status));
}

Microseconds watchdog_interval() {
  std::uint64_t interval = 0;
  return sd_watchdog_enabled(0, &interval) > 0 ? static_cast<Microseconds>(interval) : 0;
}

std::vector<PassedSocket> take_sockets() {
  char** names = nullptr;
  const int count = sd_listen_fds_with_names(1, &names);
  if (count < 0) {
    throw Failure("cannot take the sockets that systemd passed", -count);
  }
  std::vector<PassedSocket> sockets;
  for (int index = 0; index < count; ++index) {
    const std::string_view name = names[index];
    sockets.push_back({SD_LISTEN_FDS_START + index, name == "tls" || name == "proxy-tls",
                       name == "proxy" || name == "proxy-tls"});
    std::free(names[index]);
  }
  std::free(static_cast<void*>(names));
  for (const PassedSocket& socket : sockets) {
    if (sd_is_socket_inet(socket.descriptor, AF_UNSPEC, SOCK_STREAM, 1, 0) <= 0) {
      throw Failure("systemd passed a socket that is not a TCP listener; use ListenStream=");
    }
  }
  return sockets;
}

}  // namespace mood::systemd
