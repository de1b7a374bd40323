#include "server/control/entrance.h"

#include <algorithm>
#include <utility>

namespace mood::control {
namespace {

constexpr std::size_t kMostPeers = 256;

RpcError too_many_connections() {
  return {ErrorCode::Busy, "there are too many control connections"};
}

}  // namespace

Entrance::Entrance(net::Network& network, const net::ListenRequest& request, Peer::Needs needs)
    : needs_(needs),
      trusts_(!request.unix_path.empty()),
      listener_(network.listen(request, *this)) {}

void Entrance::flush() {
  std::erase_if(peers_, [](const std::shared_ptr<Peer>& peer) {
    peer->flush();
    return peer->is_done();
  });
}

void Entrance::listen_again(net::Network& network, const net::ListenRequest& request) {
  listener_.reset();
  listener_ = network.listen(request, *this);
}

void Entrance::refuse_open_requests(const RpcError& error) {
  for (const std::shared_ptr<Peer>& peer : peers_) {
    peer->refuse_open_requests(error);
  }
}

void Entrance::accepted(std::unique_ptr<net::Connection> connection) {
  if (peers_.size() < kMostPeers || make_room()) {
    peers_.push_back(std::make_shared<Peer>(needs_, std::move(connection), trusts_));
  } else {
    refused(*connection);
  }
}

void Entrance::refused(net::Connection& connection) {
  connection.send(error_line(MessageId(kUnknownId), too_many_connections()));
}

// Closes the oldest peer that is a stranger or has stopped sending, and returns false if there is
// none. A peer that has stopped sending may still want its answers, but it looks just like a client
// that died while its task waits.
bool Entrance::make_room() {
  const auto idle = std::ranges::find_if(peers_, [](const std::shared_ptr<Peer>& peer) {
    return peer->has_left() || !peer->is_trusted();
  });
  if (idle == peers_.end()) {
    return false;
  }
  (*idle)->refuse(MessageId(kUnknownId), too_many_connections());
  peers_.erase(idle);
  return true;
}

}  // namespace mood::control
