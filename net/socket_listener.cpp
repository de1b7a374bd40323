#include "net/socket_listener.h"

#include <sys/socket.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <unordered_map>
#include <utility>

#include "net/proxy_header.h"

namespace mood::net {
namespace {

constexpr int kAcceptsAtOnce = 32;
constexpr std::chrono::milliseconds kPauseAfterFailure{100};

class Arrival;

class SocketListener final : public Listener, private Watch::Handler {
 public:
  SocketListener(Switchboard& switchboard, Admission& admission, Descriptor socket,
                 ListenRequest request, std::shared_ptr<const TlsContext> tls, Acceptor& acceptor);
  ~SocketListener() override;

  const Endpoint& local() const override { return local_; }

 private:
  friend class Arrival;

  void readable() override;
  bool accept_one();
  void admit(Descriptor socket, const Endpoint& peer);
  bool seat_client(SocketConnection& connection, const Endpoint& client);
  void refuse(SocketConnection& connection, const Endpoint& client, const std::string& reason);

  Switchboard& switchboard_;
  Admission& admission_;
  Descriptor socket_;
  ListenRequest request_;
  std::shared_ptr<const TlsContext> tls_;
  Acceptor& acceptor_;
  Endpoint local_;
  Watch watch_;
  Timer pause_;
  std::unordered_map<const Arrival*, std::unique_ptr<Arrival>> arrivals_;
};

// A connection that has yet to finish its PROXY header or its TLS handshake. Whether it succeeds or
// fails, it ends by calling leave(), which destroys it.
class Arrival final : public Receiver {
 public:
  Arrival(SocketListener& listener, std::unique_ptr<SocketConnection> connection)
      : listener_(listener),
        connection_(std::move(connection)),
        facts_(connection_->facts()),
        awaits_header_(listener.request_.proxied),
        deadline_(listener.switchboard_.loop) {
    deadline_.start(listener.admission_.settings().handshake_timeout,
                    [this] { fail("it did not finish its handshake in time"); });
    connection_->start(*this);
  }

 private:
  void received(std::string_view bytes) override {
    if (awaits_header_) {
      take_header(bytes);
    } else {
      shake_hands(bytes);
    }
  }

  void closed() override { leave(); }

  void take_header(std::string_view bytes) {
    input_ += bytes;
    const ProxyHeader header = parse_proxy_header(input_);
    if (header.status == ProxyHeader::Status::Incomplete) {
      return;
    }
    if (header.status == ProxyHeader::Status::Invalid) {
      fail("it did not begin with a valid PROXY header");
      return;
    }
    awaits_header_ = false;
    facts_.peer = header.client.value_or(facts_.peer);
    facts_.local = header.server.value_or(facts_.local);
    input_.erase(0, header.size);
    if (!listener_.seat_client(*connection_, facts_.peer)) {
      leave();
    } else if (listener_.tls_) {
      shake_hands(std::exchange(input_, {}));
    } else {
      finish();
    }
  }

  void shake_hands(std::string_view bytes) {
    if (!tls_) {
      tls_ = std::make_unique<Tls>(*listener_.tls_);
    }
    const Tls::Status status = tls_->decrypt(bytes, input_);
    connection_->send(tls_->take_output());
    if (status == Tls::Status::Failed) {
      fail("its TLS handshake failed: " + tls_->failure());
    } else if (tls_->is_established()) {
      tls_->describe(facts_);
      finish();
    }
  }

  void finish() {
    connection_->hand_over(std::move(facts_), std::move(tls_), std::move(input_));
    std::unique_ptr<Connection> connection = std::move(connection_);
    Acceptor& acceptor = listener_.acceptor_;
    leave();
    acceptor.accepted(std::move(connection));
  }

  void fail(const std::string& reason) {
    listener_.admission_.warn("dropped " + describe(facts_.peer) + ": " + reason);
    connection_->forgo_lingering();
    leave();
  }

  void leave() { listener_.arrivals_.erase(this); }

  SocketListener& listener_;
  std::unique_ptr<SocketConnection> connection_;
  ConnectionFacts facts_;
  bool awaits_header_;
  Timer deadline_;
  std::unique_ptr<Tls> tls_;
  std::string input_;
};

SocketListener::SocketListener(Switchboard& switchboard, Admission& admission, Descriptor socket,
                               ListenRequest request, std::shared_ptr<const TlsContext> tls,
                               Acceptor& acceptor)
    : switchboard_(switchboard),
      admission_(admission),
      socket_(std::move(socket)),
      request_(std::move(request)),
      tls_(std::move(tls)),
      acceptor_(acceptor),
      local_(SocketAddress::local_of(socket_.get()).endpoint()),
      watch_(switchboard.loop, socket_.get(), *this),
      pause_(switchboard.loop) {
  watch_.await_readable();
}

SocketListener::~SocketListener() {
  if (request_.descriptor < 0 && !request_.unix_path.empty()) {
    unlink(request_.unix_path.c_str());
  }
}

void SocketListener::readable() {
  int accepted = 0;
  while (accepted < kAcceptsAtOnce && accept_one()) {
    ++accepted;
  }
  if (accepted == kAcceptsAtOnce) {
    watch_.await_readable();
  }
}

// Returns false if no connection could be accepted, and has then arranged for readable() to be
// called again.
bool SocketListener::accept_one() {
  SocketAddress peer;
  Descriptor socket(accept4(socket_.get(), peer.get(), &peer.size, SOCK_NONBLOCK | SOCK_CLOEXEC));
  const int error = errno;
  if (socket) {
    admit(std::move(socket), peer.endpoint());
    return true;
  }
  if (error == EAGAIN || error == EINTR || error == ECONNABORTED) {
    watch_.await_readable();
  } else {
    // When the process is out of descriptors or memory, the socket stays readable, so waiting on it
    // straight away would spin.
    admission_.warn("cannot accept a connection: " + std::generic_category().message(error));
    pause_.start(kPauseAfterFailure, [this] { watch_.await_readable(); });
  }
  return false;
}

void SocketListener::admit(Descriptor socket, const Endpoint& peer) {
  if (request_.proxied && !admission_.trusts(peer.address)) {
    admission_.warn("dropped " + describe(peer) + ": it is not a trusted proxy");
    return;
  }
  const NetworkSettings& settings = admission_.settings();
  const bool is_reserved = admission_.is_reserved(socket.get());
  ConnectionFacts facts{SocketAddress::local_of(socket.get()).endpoint(), peer};
  tune_for_telnet(socket.get());
  auto connection = std::make_unique<SocketConnection>(
      switchboard_, OpenSocket{std::move(socket), std::move(facts)});
  if (request_.limited) {
    if (is_reserved ||
        (settings.connections != 0 && admission_.counts().total() >= settings.connections)) {
      refuse(*connection, peer,
             is_reserved ? "few file descriptors are left" : "the server is full");
      return;
    }
    connection->seat = std::make_unique<ConnectionCounts::Seat>(admission_.counts());
  }
  // Behind a proxy the client's address is not known yet, so the Arrival makes this check later.
  if (!request_.proxied && !seat_client(*connection, peer)) {
    return;
  }
  if (settings.keep_alive) {
    connection->set_keep_alive({.enabled = true});
  }
  if (!request_.proxied && !tls_) {
    acceptor_.accepted(std::move(connection));
    return;
  }
  auto arrival = std::make_unique<Arrival>(*this, std::move(connection));
  const Arrival* key = arrival.get();
  arrivals_.emplace(key, std::move(arrival));
}

// Counts the connection against its client's address. If that is over the limit, it refuses the
// connection and returns false.
bool SocketListener::seat_client(SocketConnection& connection, const Endpoint& client) {
  const std::size_t limit = admission_.settings().connections_per_address;
  if (connection.seat && connection.seat->assign(client_key(client.address)) > limit &&
      limit != 0) {
    refuse(connection, client, "its address has too many connections");
    return false;
  }
  return true;
}

void SocketListener::refuse(SocketConnection& connection, const Endpoint& client,
                            const std::string& reason) {
  admission_.warn("refused " + describe(client) + ": " + reason);
  connection.forgo_lingering();
  if (!tls_) {
    acceptor_.refused(connection);
  }
}

}  // namespace

std::unique_ptr<Listener> make_socket_listener(Switchboard& switchboard, Admission& admission,
                                               Descriptor socket, const ListenRequest& request,
                                               std::shared_ptr<const TlsContext> tls,
                                               Acceptor& acceptor) {
  return std::make_unique<SocketListener>(switchboard, admission, std::move(socket), request,
                                          std::move(tls), acceptor);
}

}  // namespace mood::net
