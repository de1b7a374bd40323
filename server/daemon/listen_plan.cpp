#include "server/daemon/listen_plan.h"

#include <netdb.h>
#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "server/process/failure.h"
#include "server/process/systemd.h"

namespace mood {
namespace {

void add_ports(ListenPlan& plan, const Settings& settings, bool tls) {
  const std::vector<Settings::Number>& proxied = settings.proxy.ports;
  for (const Settings::Number port : tls ? settings.listen.tls_ports : settings.listen.ports) {
    for (const std::string& address : settings.listen.bind) {
      net::ListenRequest& request = plan.emplace_back(request_for(address, port));
      request.tls = tls;
      request.proxied = std::ranges::find(proxied, port) != proxied.end();
    }
  }
}

std::string address_of(int descriptor) {
  sockaddr_storage storage{};
  auto* address = reinterpret_cast<sockaddr*>(&storage);
  socklen_t size = sizeof storage;
  std::array<char, NI_MAXHOST> host{};
  if (getsockname(descriptor, address, &size) == 0) {
    getnameinfo(address, size, host.data(), host.size(), nullptr, 0, NI_NUMERICHOST);
  }
  return host.data();
}

}  // namespace

ListenPlan plan_listeners(const Settings& settings) {
  ListenPlan plan;
  for (const systemd::PassedSocket& passed : systemd::take_sockets()) {
    plan.push_back({.descriptor = passed.descriptor, .tls = passed.tls, .proxied = passed.proxied});
  }
  if (!plan.empty()) {
    return plan;
  }
  plan = configured_listeners(settings);
  require_listener(plan);
  for (const net::ListenRequest& request : plan) {
    // Other faults are for the caller to judge, since the classic form needs only one listener.
    if (bind_error(request) == EADDRINUSE) {
      throw Failure(listen_attempt(request), EADDRINUSE);
    }
  }
  return plan;
}

ListenPlan configured_listeners(const Settings& settings) {
  ListenPlan plan;
  add_ports(plan, settings, false);
  add_ports(plan, settings, true);
  return plan;
}

net::ListenRequest request_for(const std::string& address, Settings::Number port) {
  return {.address = address,
          .port = static_cast<std::uint16_t>(port),
          .ipv6 = address.find(':') != std::string::npos};
}

void require_listener(const ListenPlan& plan) {
  if (plan.empty()) {
    throw Failure("there is no port to listen on; set `listen.ports` or `listen.tls_ports`");
  }
}

int bind_error(const net::ListenRequest& request) {
  addrinfo hints{};
  hints.ai_family = request.ipv6 ? AF_INET6 : AF_INET;
  hints.ai_socktype = SOCK_STREAM;
  const std::string port = std::to_string(request.port);
  addrinfo* found = nullptr;
  if (getaddrinfo(request.address.c_str(), port.c_str(), &hints, &found) != 0) {
    return 0;
  }
  const int probe = socket(found->ai_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
  int error = errno;
  if (probe >= 0) {
    const int enabled = 1;
    setsockopt(probe, SOL_SOCKET, SO_REUSEADDR, &enabled, sizeof enabled);
    setsockopt(probe, IPPROTO_IPV6, IPV6_V6ONLY, &enabled, sizeof enabled);
    error = bind(probe, found->ai_addr, found->ai_addrlen) == 0 ? 0 : errno;
    close(probe);
  }
  freeaddrinfo(found);
  return error;
}

std::string listen_attempt(const net::ListenRequest& request) {
  return "cannot listen on " + request.address + " port " + std::to_string(request.port);
}

bool is_loopback(const net::ListenRequest& request) {
  const std::string address =
      request.descriptor >= 0 ? address_of(request.descriptor) : request.address;
  return address.starts_with("127.") || address == "::1";
}

}  // namespace mood
