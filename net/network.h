// The interface through which the server listens for connections and makes its own.
//
// This folder moves bytes and knows nothing of MOO. A *connection* (connection.h) is a stream of
// bytes to and from one *peer*, the program at the other end, and it passes what arrives to its
// *receiver*. A *listener* waits on a port and hands each new connection to an *acceptor*. To
// *dial* is to make an outbound connection. All of these are abstract, so that tests can supply
// their own.
//
// The real Network is in socket_network.h, and runs on the one thread of an EventLoop
// (event_loop.h). sockets.h opens its sockets and resolver.h looks up names. socket_listener.h
// accepts clients under the *admission* rules (admission.h): the limits on connections, the trusted
// proxies and the certificates. A client is an *arrival* until it has finished its PROXY header
// (proxy_header.h) and its TLS handshake (tls.h), if its port needs them. In socket_connection.h, a
// *wire* is the socket behind a connection, which *lingers* for a few seconds after the connection
// is destroyed so that the last output is delivered. The *switchboard* holds what all the wires
// share.
//
// A connection does not interpret telnet. Its user splits the bytes into lines with
// telnet_decoder.h, and answers the client's telnet commands with telnet_options.h.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>

#include "net/connection.h"

namespace mood::net {

// what() is a whole message for an operator: what was tried, and why it failed.
class NetworkError : public std::runtime_error {
 public:
  enum class Kind : std::uint8_t { UnknownHost, Unreachable, Forbidden, Tls, Other };

  NetworkError(Kind failure, const std::string& attempt, const std::string& reason)
      : std::runtime_error(attempt + ": " + reason), kind(failure), cause(reason) {}

  Kind kind;
  std::string cause;  // The reason alone, without what was tried.
};

struct ListenRequest {
  // A host name or a numeric address. If it is empty, the listener uses every IPv4 interface, or
  // with `ipv6` every IPv6 one.
  std::string address;
  std::uint16_t port = 0;  // With 0, the system chooses.
  bool ipv6 = false;       // A numeric IPv6 `address` implies this.
  // A socket that is listening already, to use instead of the address and port. The listener takes
  // ownership of it.
  int descriptor = -1;
  // The path of a Unix socket to listen on instead, which only its owner can open. A socket file at
  // that path on which nobody is listening is replaced.
  std::string unix_path;

  bool tls = false;
  // Paths of PEM files. If these are empty, the files in the network's settings are used.
  std::string certificate;
  std::string key;
  // Whether the port is for trusted proxies only, each of which must begin with a PROXY header.
  bool proxied = false;
  // Whether the listener's connections count against the network's limits. An operator's control
  // connections should not.
  bool limited = true;
};

// Is given a listener's new connections, each after its PROXY header and TLS handshake, if any.
// Neither function may destroy the listener.
class Acceptor {
 public:
  virtual ~Acceptor() = default;
  virtual void accepted(std::unique_ptr<Connection> connection) = 0;
  // The connection is over a limit, and is closed when this returns, so this is the chance to send
  // it a line. A TLS listener never calls it.
  virtual void refused(Connection& /*connection*/) {}
};

// Listens on one socket until it is destroyed.
class Listener {
 public:
  virtual ~Listener() = default;
  virtual const Endpoint& local() const = 0;
};

struct DialRequest {
  std::string host;
  std::uint16_t port = 0;
  bool ipv6 = false;
  bool tls = false;
  bool verify = true;  // Check the peer's certificate, and that it names the host.
  // A Unix socket to connect to. If it is set, all the fields above are ignored.
  std::string unix_path;
  std::chrono::milliseconds timeout{};
};

// An outbound connection that is established, but that no event loop serves yet.
class Dialed {
 public:
  virtual ~Dialed() = default;
  virtual const Endpoint& peer() const = 0;
  // Hands the socket to the event loop. Call it only once, and on the loop's thread.
  virtual std::unique_ptr<Connection> attach() = 0;
};

// A Network must outlive its listeners and connections.
class Network {
 public:
  virtual ~Network() = default;

  // Throws NetworkError.
  virtual std::unique_ptr<Listener> listen(const ListenRequest& request, Acceptor& acceptor) = 0;

  // Any thread may call dial() and name_of(), and each blocks for no longer than its timeout.
  // dial() throws NetworkError.
  virtual std::unique_ptr<Dialed> dial(const DialRequest& request) = 0;
  // Returns the address's host name, or the address itself if no name is found in time.
  virtual std::string name_of(const std::string& address, std::chrono::milliseconds timeout) = 0;

  // Like name_of(), but does not block and has no timeout: the loop calls `done` with the answer.
  virtual void look_up(const std::string& address, std::function<void(std::string)> done) = 0;
};

}  // namespace mood::net
