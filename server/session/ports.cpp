#include "server/session/ports.h"

#include <algorithm>
#include <utility>

#include "db/diagnostics/log.h"
#include "server/session/names.h"

namespace mood {

class Ports::Port final : public net::Acceptor {
 public:
  explicit Port(Ports& ports) : ports_(ports) {}

  void accepted(std::unique_ptr<net::Connection> connection) override {
    Origin origin{
        .handler = facts.handler, .prints_messages = facts.prints_messages, .local = facts.local};
    origin.local.port = connection->facts().local.port;
    Session& session = ports_.logins_.open(std::move(connection), origin);
    session.link->is_proxied = is_proxied;
    ports_.names_.look_up(session);
  }

  void refused(net::Connection& connection) override {
    if (facts.prints_messages) {
      connection.send(text_of(kServerFullMessage, ports_.options_, facts.handler));
    }
  }

  PortFacts facts;
  bool is_proxied = false;
  std::unique_ptr<net::Listener> listener;

 private:
  Ports& ports_;
};

Ports::Ports(net::Network* network, const ServerOptions& options, Log& log, Logins& logins,
             PeerNames& names)
    : network_(network), options_(options), log_(log), logins_(logins), names_(names) {}

Ports::~Ports() = default;

PortFacts& Ports::listen(const net::ListenRequest& request, ObjId handler, bool prints_messages) {
  if (network_ == nullptr) {
    throw net::NetworkError(net::NetworkError::Kind::Forbidden, "cannot listen",
                            "this command runs with no network");
  }
  auto port = std::make_unique<Port>(*this);
  port->listener = network_->listen(request, *port);
  port->is_proxied = request.proxied;
  const net::Endpoint& local = port->listener->local();
  port->facts = {.handler = handler,
                 .port = request.port,
                 .prints_messages = prints_messages,
                 .ipv6 = local.is_ipv6(),
                 .tls = request.tls,
                 .local = {names_.local_name(local.address), local.address, local.port}};
  log_.info("LISTEN: " + numbered(handler) + " now listening on " + spelled_out(port->facts.local));
  return (*ports_.insert(ports_.begin(), std::move(port)))->facts;
}

bool Ports::unlisten(Int port, bool ipv6) {
  const auto found = std::ranges::find_if(ports_, [&](const std::unique_ptr<Port>& each) {
    return each->facts.port == port && each->facts.ipv6 == ipv6;
  });
  if (found == ports_.end()) {
    return false;
  }
  log_.info("UNLISTEN: " + numbered((*found)->facts.handler) + " no longer listening on " +
            spelled_out((*found)->facts.local));
  ports_.erase(found);
  return true;
}

void Ports::unlisten_all() {
  ports_.clear();
}

std::vector<PortFacts> Ports::list() const {
  std::vector<PortFacts> all;
  all.reserve(ports_.size());
  for (const auto& port : ports_) {
    all.push_back(port->facts);
  }
  return all;
}

Session& Ports::adopt(std::unique_ptr<net::Connection> connection, const std::string& name,
                      std::optional<ObjId> handler) {
  const auto port = std::ranges::find_if(
      ports_, [&](const std::unique_ptr<Port>& each) { return each->facts.handler == handler; });
  Session& session =
      logins_.open(std::move(connection),
                   {.handler = handler.value_or(kSystemObject),
                    .prints_messages = port != ports_.end() && (*port)->facts.prints_messages,
                    .outbound = true,
                    .greeted = handler.has_value()});
  session.link->peer.name = name;
  return session;
}

}  // namespace mood
