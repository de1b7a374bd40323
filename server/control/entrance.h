// One control listener, and the connections that came through it.
#pragma once

#include <memory>
#include <vector>

#include "net/network.h"
#include "server/control/peer.h"

namespace mood::control {

// Each entrance has its own limit on peers, so that strangers over TCP cannot crowd out the
// operator on the Unix socket.
class Entrance final : private net::Acceptor {
 public:
  // Starts listening. The peers of a Unix socket are trusted from the start. Throws NetworkError.
  Entrance(net::Network& network, const net::ListenRequest& request, Peer::Needs needs);

  // Sends the output that is durable, and closes the connections that are done. Call it only
  // between tasks.
  void flush();
  // Opens a new listener in place of the old, and keeps the peers. Throws NetworkError.
  void listen_again(net::Network& network, const net::ListenRequest& request);
  void refuse_open_requests(const RpcError& error);

 private:
  void accepted(std::unique_ptr<net::Connection> connection) override;
  void refused(net::Connection& connection) override;
  bool make_room();

  Peer::Needs needs_;
  bool trusts_;
  std::vector<std::shared_ptr<Peer>> peers_;  // The oldest first.
  std::unique_ptr<net::Listener> listener_;
};

}  // namespace mood::control
