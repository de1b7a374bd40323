// The ports that the world listens on, and the connections that it makes itself.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "net/network.h"
#include "server/session/logins.h"
#include "server/session/peer_names.h"

namespace mood {

// What listeners() shows.
struct PortFacts {
  ObjId handler = kSystemObject;
  // The port as listeners() shows it, which may be the 0 that listen() was given. `local` has the
  // real one.
  Int port = 0;
  bool prints_messages = true;
  bool ipv6 = false;
  bool tls = false;
  NamedEndpoint local;
};

class Ports {
 public:
  // `network` may be null.
  Ports(net::Network* network, const ServerOptions& options, Log& log, Logins& logins,
        PeerNames& names);
  ~Ports();

  // Opens a port and logs that. Throws net::NetworkError.
  PortFacts& listen(const net::ListenRequest& request, ObjId handler, bool prints_messages);
  // Returns false if there is no such port.
  bool unlisten(Int port, bool ipv6);
  void unlisten_all();
  // Lists the ports, with the newest first.
  std::vector<PortFacts> list() const;

  // Makes a session for an outbound connection, whose peer is called `name`, and returns it.
  // If there is a `handler`, its login verb is first called with a blank line, as for a new
  // client.
  Session& adopt(std::unique_ptr<net::Connection> connection, const std::string& name,
                 std::optional<ObjId> handler);
  net::Network* network() const { return network_; }

 private:
  class Port;

  net::Network* network_;
  const ServerOptions& options_;
  Log& log_;
  Logins& logins_;
  PeerNames& names_;
  std::vector<std::unique_ptr<Port>> ports_;
};

}  // namespace mood
