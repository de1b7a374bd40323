#include "net/socket_network.h"

#include <sys/resource.h>

#include <algorithm>
#include <utility>

#include "net/admission.h"
#include "net/resolver.h"
#include "net/socket_connection.h"
#include "net/socket_listener.h"
#include "net/sockets.h"

namespace mood::net {
namespace {

// The limit on descriptors is raised no higher than this. The hard limit can be huge, and a child
// process that closes every possible descriptor would then take a long time.
constexpr rlim_t kEnoughDescriptors = 1 << 20;

int raise_descriptor_limit() {
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  const rlimit raised{std::min(limit.rlim_max, kEnoughDescriptors), limit.rlim_max};
  if (raised.rlim_cur > limit.rlim_cur && setrlimit(RLIMIT_NOFILE, &raised) == 0) {
    limit = raised;
  }
  return static_cast<int>(std::min(limit.rlim_cur, kEnoughDescriptors));
}

class DialedSocket final : public Dialed {
 public:
  DialedSocket(Switchboard& switchboard, OpenSocket socket)
      : switchboard_(switchboard), socket_(std::move(socket)) {}

  const Endpoint& peer() const override { return socket_.facts.peer; }

  std::unique_ptr<Connection> attach() override {
    return std::make_unique<SocketConnection>(switchboard_, std::move(socket_));
  }

 private:
  Switchboard& switchboard_;
  OpenSocket socket_;
};

class Sockets final : public SocketNetwork {
 public:
  Sockets(EventLoop& loop, Warn warn)
      : admission_(std::move(warn), raise_descriptor_limit()),
        switchboard_(loop),
        resolver_(loop) {}

  std::unique_ptr<Listener> listen(const ListenRequest& request, Acceptor& acceptor) override {
    auto tls = request.tls ? admission_.tls_context(request.certificate, request.key) : nullptr;
    return make_socket_listener(switchboard_, admission_, open_listening_socket(request, resolver_),
                                request, std::move(tls), acceptor);
  }

  std::unique_ptr<Dialed> dial(const DialRequest& request) override {
    return std::make_unique<DialedSocket>(switchboard_, open_outbound_socket(request, resolver_));
  }

  std::string name_of(const std::string& address, std::chrono::milliseconds timeout) override {
    return resolver_.name_of(address, timeout);
  }

  void look_up(const std::string& address, std::function<void(std::string)> done) override {
    resolver_.look_up(address, std::move(done));
  }

  void reload(NetworkSettings settings) override { admission_.configure(std::move(settings)); }
  bool is_draining() const override { return switchboard_.is_draining(); }

 private:
  Admission admission_;
  Switchboard switchboard_;
  Resolver resolver_;
};

}  // namespace

std::unique_ptr<SocketNetwork> SocketNetwork::make(EventLoop& loop, NetworkSettings settings,
                                                   Warn warn) {
  auto network = std::make_unique<Sockets>(loop, std::move(warn));
  network->reload(std::move(settings));
  return network;
}

}  // namespace mood::net
