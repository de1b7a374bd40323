// The network of real sockets, served by an event loop.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "net/network.h"

namespace mood::net {

class EventLoop;

struct NetworkSettings {
  static constexpr std::size_t kDefaultConnections = 20'000;
  static constexpr std::size_t kDefaultConnectionsPerAddress = 1'000;
  static constexpr std::chrono::seconds kDefaultHandshakeTimeout{30};

  // For each of these two, 0 means no limit. All the IPv6 addresses in a /64 count as one address.
  std::size_t connections = kDefaultConnections;
  std::size_t connections_per_address = kDefaultConnectionsPerAddress;
  // How long a client has for its PROXY header and its TLS handshake together.
  std::chrono::milliseconds handshake_timeout = kDefaultHandshakeTimeout;
  bool keep_alive = false;
  // Addresses, or ranges such as "10.0.0.0/8", whose PROXY headers are believed.
  std::vector<std::string> trusted_proxies;
  // PEM files, read when a listener first needs them.
  std::string certificate;
  std::string key;
};

class SocketNetwork : public Network {
 public:
  // Is told what an operator should know, such as that a client was refused. In a flood of
  // warnings, most are left out and only counted.
  using Warn = std::function<void(std::string_view)>;

  // Raises the process's limit on descriptors as far as it may. Throws NetworkError.
  static std::unique_ptr<SocketNetwork> make(EventLoop& loop, NetworkSettings settings, Warn warn);

  // Takes new settings, and reads every certificate in use again. Only new connections are
  // affected. If it throws NetworkError, nothing has changed.
  virtual void reload(NetworkSettings settings) = 0;
  // Whether a destroyed connection still has output to send. Before exiting, run the loop until
  // this is false.
  virtual bool is_draining() const = 0;
};

}  // namespace mood::net
